import { setTimeout as sleep } from "node:timers/promises";
import type { TransmitterStatus } from "../payload/transmitter.ts";
import type { DeviceAddress, DeviceSocket } from "./device-socket.ts";
import type { RadioProtocol, Setting } from "./radio-protocol.ts";
import { type SupervisedDevice, Supervisor } from "./supervisor.ts";

/** What is wanted of a radio. It is asked afresh before every command, so no command is ever stale. */
export interface DesiredState {
  keyed(): boolean;
  /** By the setting's name. One without a value is left as it is, and only read. */
  settings(): Readonly<Record<string, number | undefined>>;
  /** The wall time until the next switch. */
  switchInMs(): number;
}

/** Polling stops this long before a switch, besides the time that a poll takes, so that the connection is free for it. */
const QUIET_MS = 20;
const LONGEST_QUIET_MS = 400;
const REREAD_MS = 2;

/** Keys and tunes a real radio or signal generator, and believes only what it reads back. */
export class Radio implements SupervisedDevice {
  readonly supervisor: Supervisor;
  readonly #protocol: RadioProtocol;
  readonly #desired: DesiredState;
  /** How long the output may take to follow a command, besides the time-out. */
  readonly #delayMs: number;
  #changed: () => void = () => {};
  #transmitting: boolean | null = null;
  #keyed = false;
  /** Something else has switched it off: a person, or its own protection. That is not overruled. */
  #tripped = false;
  /** An `off` is still to be sent. It is sent even if the output is wanted on again by then. */
  #offPending = false;
  #written = new Map<string, number>();
  #readings: Record<string, number> = {};
  /** Not yet read on this connection. A fault in one must show before the output is on, not after. */
  #unread = new Set<Setting>();
  #pollingMs = 0;

  constructor(protocol: RadioProtocol, endpoint: DeviceAddress, desired: DesiredState, delayMs = 0) {
    this.#protocol = protocol;
    this.#desired = desired;
    this.#delayMs = delayMs;
    this.supervisor = new Supervisor(protocol.driver, endpoint, this);
  }

  start(changed: () => void): void {
    this.#changed = changed;
    this.supervisor.start(changed);
  }

  /** The desired state has changed. */
  wake(): void {
    if (!this.#desired.keyed()) {
      this.#tripped = false;
      this.#offPending = this.#keyed;
    }
    this.supervisor.wake();
  }

  status(): TransmitterStatus {
    const tripped = "it was switched off by something else";
    const fault = this.supervisor.fault ?? (this.#tripped ? this.supervisor.describe(tripped) : null);
    const goingOff = this.#transmitting === true && (this.#offPending || !this.#keyed);
    return {
      transmitting: this.#transmitting,
      goingOff,
      tripped: this.#tripped,
      fault,
      values: { ...this.#readings },
    };
  }

  async open(socket: DeviceSocket): Promise<void> {
    this.#written.clear();
    this.#readings = {};
    this.#unread = new Set(this.#protocol.settings);
    await this.#protocol.handshake(socket);
    await this.#switch(socket, false);
    await this.#protocol.prepare?.(socket);
  }

  async cycle(socket: DeviceSocket): Promise<void> {
    try {
      await this.#reconcile(socket);
    } catch (error) {
      // Protection that trips also reports an error, and starting afresh would key the output again.
      const wasOn = this.#keyed && this.#transmitting === true;
      if (wasOn && socket.alive && !(await this.#readOutput(socket))) this.#tripped = this.#desired.keyed();
      throw error;
    }
  }

  async makeSafe(socket: DeviceSocket): Promise<void> {
    try {
      await this.#switch(socket, false);
    } catch (error) {
      // The command failed, so what was last read says nothing of the present.
      if (socket.alive) await this.#readOutput(socket);
      throw error;
    }
  }

  lost(): void {
    this.#transmitting = null;
    this.#readings = {};
  }

  get #wanted(): boolean {
    return this.#desired.keyed() && !this.#tripped;
  }

  get #switchIsNear(): boolean {
    const quietMs = Math.min(2 * this.#pollingMs + QUIET_MS, LONGEST_QUIET_MS);
    return this.supervisor.fault === null && this.#desired.switchInMs() < quietMs;
  }

  async #reconcile(socket: DeviceSocket): Promise<void> {
    if (!this.#desired.keyed()) this.#tripped = false;
    const goesOff = this.#keyed && (this.#offPending || !this.#wanted);
    if (goesOff) await this.#switch(socket, false);
    if (this.#wanted && !this.#keyed) await this.#comeOn(socket);
    else if (!goesOff && !this.#switchIsNear) await this.#checkOutput(socket);
    if (this.#switchIsNear) return;
    const beganMs = performance.now();
    for (const setting of this.#protocol.settings) {
      if (!this.supervisor.woken) await this.#applySetting(socket, setting);
    }
    this.#pollingMs = Math.max(performance.now() - beganMs, this.#pollingMs / 2);
  }

  async #comeOn(socket: DeviceSocket): Promise<void> {
    for (const setting of this.#protocol.settings) {
      const farOff = this.#differs(setting, setting.nearEnough) !== undefined;
      if (farOff || this.#unread.has(setting)) await this.#applySetting(socket, setting);
    }
    if (this.#wanted) await this.#switch(socket, true);
  }

  async #checkOutput(socket: DeviceSocket): Promise<void> {
    const on = await this.#readOutput(socket);
    if (on && !this.#keyed) throw new Error("it was on without being keyed");
    if (!on && this.#keyed) {
      this.#tripped = this.#desired.keyed();
      this.#changed();
      await this.#switch(socket, false);
    }
    await this.#protocol.check(socket);
  }

  async #switch(socket: DeviceSocket, on: boolean): Promise<void> {
    this.#keyed = on;
    this.#offPending = false;
    await this.#protocol.writeOutput(socket, on);
    const deadlineMs = performance.now() + socket.timeoutMs + this.#delayMs;
    while ((await this.#readOutput(socket)) !== on) {
      if (on && !this.#wanted) return this.#switch(socket, false);
      if (performance.now() > deadlineMs) throw new Error(on ? "it does not come on" : "it does not go off");
      await sleep(REREAD_MS);
    }
  }

  async #readOutput(socket: DeviceSocket): Promise<boolean> {
    try {
      this.#transmitting = await this.#protocol.readOutput(socket);
    } catch (error) {
      this.#transmitting = null;
      throw error;
    }
    this.#changed();
    return this.#transmitting;
  }

  /** The wanted value, if it is farther than `margin` from the one last written. */
  #differs({ name }: Setting, margin: number): number | undefined {
    const wanted = this.#desired.settings()[name];
    const near = Math.abs((wanted ?? Number.NaN) - (this.#written.get(name) ?? Number.NaN)) < margin;
    return near ? undefined : wanted;
  }

  async #applySetting(socket: DeviceSocket, setting: Setting): Promise<void> {
    const { name, tolerance } = setting;
    const value = this.#differs(setting, tolerance);
    if (value !== undefined) {
      if (!Number.isFinite(value)) throw new Error(`${name} cannot be worked out`);
      await setting.write(socket, value);
      this.#written.set(name, value);
    }
    const reading = await setting.read(socket);
    const written = this.#written.get(name);
    this.#unread.delete(setting);
    if (reading === undefined) {
      if (written !== undefined) throw new Error(`${name} cannot be read back`);
      return;
    }
    this.#readings[name] = reading;
    if (written !== undefined && Math.abs(reading - written) > tolerance)
      throw new Error(`${name} reads ${reading}, not the value that was set`);
  }
}
