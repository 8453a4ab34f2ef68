import { SYSTEM_TIME } from "../../simulation/kernel/clock.ts";
import { Denied } from "../access/access.ts";
import { MAX_WAITING_QUESTIONS } from "../access/limits.ts";

/** Work that may take long yields wherever it can be put aside. */
export type Steps<Result> = Generator<undefined, Result>;

/** One connection. Nothing more is done for it once it is destroyed. */
export interface Client {
  readonly destroyed: boolean;
}

interface Job {
  readonly steps: Steps<unknown>;
  resolve(result: never): void;
  reject(error: unknown): void;
}

const TURN_MS = 4;

function* stepsOf<Result>(work: () => Result | Steps<Result>): Steps<Result> {
  const result = work();
  return Object.prototype.toString.call(result) === "[object Generator]"
    ? yield* result as Steps<Result>
    : (result as Result);
}

/**
 * Does what viewers ask for in short turns, one connection after another, and rests as long as it has worked.
 * However much they ask, switching and operators keep half of the process, and never wait long for it.
 */
export class Turns {
  /** In the order in which they are due. */
  readonly #queues = new Map<Client, Job[]>();
  #scheduled = false;
  #restedAtMs = -Infinity;

  take<Result>(client: Client, work: () => Result | Steps<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const queue = this.#queues.get(client) ?? [];
      if (queue.length >= MAX_WAITING_QUESTIONS)
        throw new Denied(429, `Too many requests: ${MAX_WAITING_QUESTIONS} are waiting for their answers.`);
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
    const [[client, queue]] = this.#queues as unknown as [[Client, Job[]]];
    if (client.destroyed)
      for (const job of queue.splice(0)) job.reject(new Denied(409, "The client has gone."));
    if (queue[0] && this.#work(queue[0], startMs + TURN_MS)) queue.shift();
    this.#queues.delete(client);
    if (queue.length > 0) this.#queues.set(client, queue);
    // Writing the answer is part of the work, and happens in promise callbacks, all of which come before this tick.
    queueMicrotask(() => process.nextTick(() => this.#rest(startMs)));
  }

  #rest(startMs: number): void {
    const workedMs = SYSTEM_TIME.monotonicMs() - startMs;
    this.#restedAtMs = Math.max(this.#restedAtMs, startMs) + 2 * workedMs;
    this.#scheduled = false;
    this.#schedule();
  }

  /** True if the job is over. */
  #work({ steps, resolve, reject }: Job, untilMs: number): boolean {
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
