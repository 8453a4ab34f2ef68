import { SYSTEM_TIME } from "../../simulation/kernel/clock.ts";
import { HttpError } from "../access/access-control.ts";
import { MAX_WAITING_REQUESTS } from "../access/limits.ts";

/** Work that may take long yields wherever it can be put aside. */
export type Resumable<Result> = Generator<undefined, Result>;

/** One connection. Nothing more is done for it once it is destroyed. */
export interface Client {
  readonly destroyed: boolean;
}

interface QueuedWork {
  readonly steps: Resumable<unknown>;
  resolve(result: never): void;
  reject(error: unknown): void;
}

const TURN_MS = 4;

function* stepsOf<Result>(work: () => Result | Resumable<Result>): Resumable<Result> {
  const result = work();
  return Object.prototype.toString.call(result) === "[object Generator]"
    ? yield* result as Resumable<Result>
    : (result as Result);
}

/**
 * Does what viewers ask for in short turns, one connection after another, and rests as long as it has worked.
 * However much they ask, half of the time is left for switching and for operators, who never wait long.
 */
export class FairQueue {
  /** In the order in which they are due. */
  readonly #queues = new Map<Client, QueuedWork[]>();
  #scheduled = false;
  #restedAtMs = -Infinity;

  take<Result>(client: Client, work: () => Result | Resumable<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const queue = this.#queues.get(client) ?? [];
      if (queue.length >= MAX_WAITING_REQUESTS)
        throw new HttpError(429, `Too many requests: ${MAX_WAITING_REQUESTS} are waiting for their answers.`);
      queue.push({ steps: stepsOf(work), resolve, reject });
      this.#queues.set(client, queue);
      this.#schedule();
    });
  }

  #schedule(): void {
    if (this.#scheduled || this.#queues.size === 0) return;
    const restMs = this.#restedAtMs - SYSTEM_TIME.monotonicMs();
    this.#scheduled = true;
    if (restMs >= 1) setTimeout(() => this.#turn(), restMs);
    else setImmediate(() => this.#turn());
  }

  #turn(): void {
    const startMs = SYSTEM_TIME.monotonicMs();
    const [[client, queue]] = this.#queues as unknown as [[Client, QueuedWork[]]];
    if (client.destroyed)
      for (const job of queue.splice(0)) job.reject(new HttpError(409, "The client has gone."));
    if (queue[0] && this.#work(queue[0], startMs + TURN_MS)) queue.shift();
    this.#queues.delete(client);
    if (queue.length > 0) this.#queues.set(client, queue);
    // Writing the answer counts as work. It happens in promise callbacks, so the time is taken after those have run.
    queueMicrotask(() => process.nextTick(() => this.#rest(startMs)));
  }

  #rest(startMs: number): void {
    const workedMs = SYSTEM_TIME.monotonicMs() - startMs;
    this.#restedAtMs = Math.max(this.#restedAtMs, startMs) + 2 * workedMs;
    this.#scheduled = false;
    this.#schedule();
  }

  /** True if the job is over. */
  #work({ steps, resolve, reject }: QueuedWork, untilMs: number): boolean {
    try {
      let step = steps.next();
      while (!step.done && SYSTEM_TIME.monotonicMs() < untilMs) step = steps.next();
      if (step.done) resolve(step.value as never);
      return step.done === true;
    } catch (error) {
      reject(error);
      return true;
    }
  }
}
