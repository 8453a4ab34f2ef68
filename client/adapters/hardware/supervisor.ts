import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../../shared/errors/input-error.ts";
import { UnsafeError } from "../session/device.ts";
import { type Endpoint, Line } from "./line.ts";

/** What a driver does with its connection. Any error puts the device at rest and starts afresh. */
export interface Routine {
  /** Learns what the device is, and puts it off or still. */
  open(line: Line): Promise<void>;
  /** Brings the device into line with what is wanted now, and reads it back. */
  cycle(line: Line): Promise<void>;
  /** Puts the device off or still. */
  rest(line: Line): Promise<void>;
  /** The connection has gone, and nothing is known of the device. */
  lost(): void;
  /** True while the device is still on its way to what is wanted. */
  readonly busy?: boolean;
}

export const POLL_MS = 200;
const SHORTEST_RETRY_MS = 20;
const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 2000;

/** Runs a routine against a device for as long as the adapter lives, and never gives up on it. */
export class Supervisor {
  fault: string | null = null;
  readonly #name: string;
  readonly #endpoint: Endpoint;
  readonly #routine: Routine;
  #changed: () => void = () => {};
  #running: Promise<void> | undefined;
  #interrupt: () => void = () => {};
  #waiting: (() => void)[] = [];
  #woken = true;
  #working = false;
  #closing = false;
  #rested = false;
  #retryMs = FIRST_RETRY_MS;

  constructor(driver: string, endpoint: Endpoint, routine: Routine) {
    const { host, port } = endpoint;
    this.#name = `${driver} at ${host.includes(":") ? `[${host}]` : host}:${port}`;
    this.#endpoint = endpoint;
    this.#routine = routine;
  }

  /** True when a cycle should drop its routine work for a new order. It takes a whole one to clear a fault. */
  get woken(): boolean {
    return (this.#woken && this.fault === null) || this.#closing;
  }

  start(changed: () => void): void {
    this.#changed = changed;
    this.#running = this.#run();
  }

  /** A sentence for the operator that names the device. */
  describe(cause: string): string {
    return `${this.#name}: ${cause}`;
  }

  /** Has a cycle start now, or as soon as the present one ends. */
  wake(): void {
    this.#woken = true;
    this.#interrupt();
  }

  settled(): Promise<void> {
    const unsettled = this.#woken || this.#working || this.#routine.busy;
    if (!unsettled || this.fault !== null || this.#closing) return Promise.resolve();
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  /** Rejects if the device has not confirmed that it is at rest. */
  async close(): Promise<void> {
    this.#closing = true;
    this.#interrupt();
    await this.#running;
    this.#release();
    if (!this.#rested)
      throw new UnsafeError(`Not confirmed off or still: ${this.fault}. Check the hardware.`);
  }

  async #run(): Promise<void> {
    for (let last = false; !last && !this.#rested; ) {
      // A connection that fails while closing gets one successor, to put the device at rest.
      last = this.#closing;
      await this.#connection();
      // A new order cuts the wait short, but a stream of them must not turn it into none.
      if (!this.#closing) await sleep(SHORTEST_RETRY_MS);
      await this.#sleep(this.#retryMs);
      this.#retryMs = Math.min(2 * this.#retryMs, LONGEST_RETRY_MS);
    }
  }

  async #connection(): Promise<void> {
    const line = new Line(this.#endpoint);
    try {
      this.#woken = false;
      this.#working = true;
      await line.opened();
      await this.#routine.open(line);
      while (!this.#closing) await this.#cycle(line);
      await this.#routine.rest(line);
      this.#rested = true;
    } catch (error) {
      this.fault = this.describe(messageOf(error));
      // The fault already says what is wrong, whether or not this works.
      if (line.alive) await this.#routine.rest(line).catch(() => {});
      if (!line.alive) this.#routine.lost();
      this.#changed();
      this.#release();
    } finally {
      line.close();
    }
  }

  async #cycle(line: Line): Promise<void> {
    this.#working ||= this.#woken;
    this.#woken = false;
    await this.#routine.cycle(line);
    this.#working = false;
    this.fault = null;
    this.#retryMs = FIRST_RETRY_MS;
    this.#changed();
    if (!this.#woken && !this.#routine.busy) this.#release();
    await this.#sleep(POLL_MS);
  }

  #release(): void {
    for (const resolve of this.#waiting.splice(0)) resolve();
  }

  async #sleep(ms: number): Promise<void> {
    if (this.#woken || this.#closing) return;
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, ms);
      this.#interrupt = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
