import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../../shared/errors/input-error.ts";
import { UnsafeError } from "../session/device.ts";
import { type DeviceAddress, DeviceSocket } from "./device-socket.ts";
import { IncapableError } from "./incapable-error.ts";

/** What a driver does with its connection. After any error the device is made safe, and connected anew. */
export interface SupervisedDevice {
  /** Learns what the device is, and puts it off or still. */
  open(socket: DeviceSocket): Promise<void>;
  /** Brings the device into line with what is wanted now, and reads it back. */
  cycle(socket: DeviceSocket): Promise<void>;
  /** Puts the device off or still. */
  makeSafe(socket: DeviceSocket): Promise<void>;
  /** The connection has gone, and nothing is known of the device. `reached` is false if none could be made. */
  lost(reached: boolean): void;
  /** True while the device is still on its way to what is wanted. */
  readonly busy?: boolean;
}

export const POLL_MS = 200;
const SHORTEST_RETRY_MS = 20;
const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 2000;

/** Keeps a device connected and polled for as long as the adapter lives, and retries without limit unless it is unfit. */
export class Supervisor {
  fault: string | null = null;
  /** Resolves, once the device has been put off or still, if it can never do its job. */
  readonly refusal: Promise<IncapableError>;
  readonly #name: string;
  readonly #endpoint: DeviceAddress;
  readonly #device: SupervisedDevice;
  #changed: () => void = () => {};
  #refuse: (error: IncapableError) => void = () => {};
  #running: Promise<void> | undefined;
  #interrupt: () => void = () => {};
  #waiting: (() => void)[] = [];
  #woken = true;
  #working = false;
  #closing = false;
  #safe = false;
  #retryMs = FIRST_RETRY_MS;

  constructor(driver: string, endpoint: DeviceAddress, device: SupervisedDevice) {
    const { host, port } = endpoint;
    this.#name = `${driver} at ${host.includes(":") ? `[${host}]` : host}:${port}`;
    this.#endpoint = endpoint;
    this.#device = device;
    this.refusal = new Promise((resolve) => {
      this.#refuse = resolve;
    });
  }

  /** True when a cycle should stop polling for a new order. Not during a fault, which only a full cycle clears. */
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
    const unsettled = this.#woken || this.#working || this.#device.busy;
    if (!unsettled || this.fault !== null || this.#closing) return Promise.resolve();
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  /** Rejects if the device has not confirmed that it is off or still. */
  async close(): Promise<void> {
    this.#closing = true;
    this.#interrupt();
    await this.#running;
    this.#release();
    if (!this.#safe) throw new UnsafeError(`Not confirmed off or still: ${this.fault}. Check the hardware.`);
  }

  async #run(): Promise<void> {
    for (let last = false; !last && !this.#safe; ) {
      // If the connection fails while closing, one more is tried, to make the device safe.
      last = this.#closing;
      await this.#connection();
      // A new order cuts the wait short, so this least wait keeps a stream of orders from causing a busy loop.
      if (!this.#closing) await sleep(SHORTEST_RETRY_MS);
      await this.#sleep(this.#retryMs);
      this.#retryMs = Math.min(2 * this.#retryMs, LONGEST_RETRY_MS);
    }
  }

  async #connection(): Promise<void> {
    const socket = new DeviceSocket(this.#endpoint);
    let reached = false;
    try {
      this.#woken = false;
      this.#working = true;
      await socket.opened();
      reached = true;
      await this.#device.open(socket);
      while (!this.#closing) await this.#cycle(socket);
      await this.#device.makeSafe(socket);
      this.#safe = true;
    } catch (error) {
      this.fault = this.describe(messageOf(error));
      const safe = socket.alive && (await this.#tryMakingSafe(socket));
      if (!socket.alive) this.#device.lost(reached);
      if (error instanceof IncapableError) {
        this.#closing = true;
        this.#safe = safe;
        this.#refuse(new IncapableError(`${this.fault}.`));
      }
      this.#changed();
      this.#release();
    } finally {
      socket.close();
    }
  }

  /** For after a fault, which already says what is wrong, whether or not this works. */
  #tryMakingSafe(socket: DeviceSocket): Promise<boolean> {
    return this.#device.makeSafe(socket).then(
      () => true,
      () => false,
    );
  }

  async #cycle(socket: DeviceSocket): Promise<void> {
    this.#working ||= this.#woken;
    this.#woken = false;
    await this.#device.cycle(socket);
    this.#working = false;
    this.fault = null;
    this.#retryMs = FIRST_RETRY_MS;
    this.#changed();
    if (!this.#woken && !this.#device.busy) this.#release();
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
