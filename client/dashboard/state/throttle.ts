/** Runs one job at a time, with a pause after each. Of the jobs that come meanwhile, only the last is run. */
export class Throttle {
  readonly #pauseMs: number;
  #busy = false;
  #waiting: (() => Promise<void>) | undefined;

  constructor(pauseMs: number) {
    this.#pauseMs = pauseMs;
  }

  run(job: () => Promise<void>): void {
    this.#waiting = job;
    if (!this.#busy) void this.#next();
  }

  cancel(): void {
    this.#waiting = undefined;
  }

  async #next(): Promise<void> {
    const job = this.#waiting;
    this.#waiting = undefined;
    this.#busy = job !== undefined;
    await job?.().finally(() => setTimeout(() => this.#next(), this.#pauseMs));
  }
}
