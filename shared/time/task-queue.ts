import TinyQueue from "tinyqueue";

export interface TaskHandle {
  cancel(): void;
}

class QueuedTask implements TaskHandle {
  readonly timeMs: number;
  readonly order: number;
  task: (() => void) | undefined;

  constructor(timeMs: number, order: number, task: () => void) {
    this.timeMs = timeMs;
    this.order = order;
    this.task = task;
  }

  cancel(): void {
    this.task = undefined;
  }
}

/** Tasks in order of time; those of one instant run in the order in which they were added. */
export class TaskQueue {
  readonly #entries = new TinyQueue<QueuedTask>([], (a, b) => a.timeMs - b.timeMs || a.order - b.order);
  #added = 0;

  at(timeMs: number, task: () => void): TaskHandle {
    const entry = new QueuedTask(timeMs, this.#added++, task);
    this.#entries.push(entry);
    return entry;
  }

  /** When the next task is due, or Infinity. */
  get nextMs(): number {
    while (this.#entries.length > 0 && !this.#entries.peek()?.task) this.#entries.pop();
    return this.#entries.peek()?.timeMs ?? Infinity;
  }

  /** Runs the next task if it is due by `timeMs`, and says whether there was one. */
  runNext(timeMs: number): boolean {
    if (this.nextMs > timeMs) return false;
    this.#entries.pop()?.task?.();
    return true;
  }

  clear(): void {
    while (this.#entries.length > 0) this.#entries.pop();
  }
}
