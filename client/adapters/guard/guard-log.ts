import { close, write } from "node:fs";
import { GUARD_LOG_FD } from "./guard-messages.ts";

/** The adapter's stderr. No write is waited for, since a terminal can be held, or gone. */
export class GuardLog {
  #written: Promise<unknown> = Promise.resolve();
  #open = true;

  say(line: string): void {
    if (this.#open) this.#next((done) => write(GUARD_LOG_FD, `Guard: ${line}\n`, done));
  }

  /** Whoever reads the adapter's output through a pipe waits until this is done. */
  close(): void {
    if (this.#open) this.#next((done) => close(GUARD_LOG_FD, done));
    this.#open = false;
  }

  #next(work: (done: (error: unknown) => void) => void): void {
    this.#written = this.#written.then(() => new Promise(work));
  }
}
