import { TaskQueue } from "../../../shared/time/task-queue.ts";

/** A program with timers of its own. Once it is no longer alive, none of them fires. */
export interface Process {
  alive: boolean;
  /** How long a turn of its event loop takes. A process that polls the clock would never end with 0. */
  readonly turnMs: number;
}

const UTC_AT_START_MS = Date.UTC(2026, 0, 1);
/** More tasks than this in one instant are a loop that never lets time pass. */
const MAX_TASKS_PER_INSTANT = 20_000;

class Timer {
  cancelled = false;

  unref() {
    return this;
  }
}

/** A tick that is asked for inside a promise's continuation comes after every other continuation. */
const promisesSettled = () => new Promise((resolve) => process.nextTick(resolve));

/**
 * Wall time for several processes in one. Unlike Vitest's fake timers it knows whose each timer is, so that a
 * process can be killed, and it never waits for the real event loop.
 */
export class VirtualTime {
  nowMs = 0;
  /** Called whenever all that is due at an instant has been done. */
  onIdle = () => {};
  readonly #tasks = new TaskQueue();
  #running: Process = { alive: true, turnMs: 0 };

  /** Takes the place of the global timers and clocks during `work`. */
  async install<Result>(work: () => Promise<Result>) {
    const { setTimeout, setInterval, setImmediate, clearTimeout, clearInterval, clearImmediate } = globalThis;
    const real = { setTimeout, setInterval, setImmediate, clearTimeout, clearInterval, clearImmediate };
    const utcMs = Date.now;
    const clear = (timer?: Timer) => timer && Object.assign(timer, { cancelled: true });
    const delayOf = (ms = 1) => Math.max(1, Math.trunc(ms));
    Object.assign(globalThis, {
      setTimeout: (task: () => void, ms?: number) => this.after(delayOf(ms), this.#running, task),
      setInterval: (task: () => void, ms?: number) => this.every(delayOf(ms), this.#running, task),
      setImmediate: (task: () => void) => this.after(this.#running.turnMs, this.#running, task),
      clearTimeout: clear,
      clearInterval: clear,
      clearImmediate: clear,
    });
    performance.now = () => this.nowMs;
    Date.now = () => UTC_AT_START_MS + this.nowMs;
    try {
      await undefined;
      return await work();
    } finally {
      Object.assign(globalThis, real);
      Reflect.deleteProperty(performance, "now");
      Date.now = utcMs;
    }
  }

  after(delayMs: number, owner: Process, task: () => void, timer = new Timer()) {
    this.#tasks.at(this.nowMs + delayMs, () => {
      if (timer.cancelled || !owner.alive) return;
      this.#running = owner;
      task();
    });
    return timer;
  }

  every(periodMs: number, owner: Process, task: () => void) {
    const timer = new Timer();
    const repeat = () => {
      this.after(periodMs, owner, repeat, timer);
      task();
    };
    return this.after(periodMs, owner, repeat, timer);
  }

  /** Does all that is due at the present instant. */
  async settle() {
    for (let tasks = 0; this.#tasks.runNext(this.nowMs); tasks++) {
      if (tasks > MAX_TASKS_PER_INSTANT)
        throw new Error("Time stands still: the tasks of an instant never end.");
      await promisesSettled();
    }
    this.onIdle();
  }

  /** Lets `ms` pass, or less if `done` says so. */
  async pass(ms: number, done = () => false) {
    const untilMs = this.nowMs + ms;
    await this.settle();
    while (this.nowMs < untilMs && !done()) {
      this.nowMs = Math.min(this.#tasks.nextMs, untilMs);
      await this.settle();
    }
  }
}
