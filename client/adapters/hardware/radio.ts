import { setTimeout as sleep } from "node:timers/promises";
import type { TransmitterStatus } from "../payload/transmitter.ts";
import type { DeviceAddress, DeviceSocket } from "./device-socket.ts";
import { IncapableError } from "./incapable-error.ts";
import type { RadioProtocol } from "./radio-protocol.ts";
import { RadioSettings, type WantedSettings } from "./radio-settings.ts";
import { type SupervisedDevice, Supervisor } from "./supervisor.ts";

/** What is wanted of a radio. It is asked afresh before every command, so no command is ever stale. */
export interface DesiredState {
  keyed(): boolean;
  settings: WantedSettings;
  /** The satellite whose Doppler shift is followed, if that can change while the output stays keyed. */
  satellite?(): string | undefined;
  /** The wall time until the next switch. */
  switchInMs(): number;
  /** The output is wanted off because its time has come, and not because of an order or a lost server. */
  offIsTimed(): boolean;
}

/** Polling stops this long before a switch, besides the time that a poll takes, so that the connection is free for it. */
const QUIET_MS = 20;
const LONGEST_QUIET_MS = 400;
const REREAD_MS = 2;
/** A device that works is read several times in this time. */
const OVERDUE_MS = 1000;

/** Keys and tunes a real radio or signal generator, and believes only what it reads back. */
export class Radio implements SupervisedDevice {
  readonly supervisor: Supervisor;
  readonly #protocol: RadioProtocol;
  readonly #desired: DesiredState;
  /** How long the output may take to follow a command, besides the time-out. */
  readonly #delayMs: number;
  #changed: () => void = () => {};
  #transmitting: boolean | null = null;
  /** The wall time of the last reading of the output. */
  #readMs = Number.NaN;
  #keyed = false;
  /** Something else has switched it off: a person, or its own protection. That is not overruled. */
  #tripped = false;
  /** An `off` is still to be sent. It is sent even if the output is wanted on again by then. */
  #offPending = false;
  /** It was keyed and has been read on, so to find it off is a trip. That outlasts a connection. */
  #knownOn = false;
  #everKeyed = false;
  #keyedFor: string | undefined;
  #settings: RadioSettings;
  #pollingMs = 0;

  constructor(protocol: RadioProtocol, endpoint: DeviceAddress, desired: DesiredState, delayMs = 0) {
    this.#protocol = protocol;
    this.#desired = desired;
    this.#delayMs = delayMs;
    this.#settings = new RadioSettings([], desired.settings);
    this.supervisor = new Supervisor(protocol.driver, endpoint, this);
  }

  /** What the operator should know of a radio that otherwise works. */
  get warning(): string | null {
    const names = this.#settings.lagging.join(" and ");
    if (!names) return null;
    return this.supervisor.describe(
      `it cannot be tuned while keyed, so it no longer follows the Doppler shift in ${names}. ` +
        "Mute and unmute it to retune, or accept the drift with a larger --step-hz",
    );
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
    const unreadMs = performance.now() - this.#readMs;
    return {
      ...(unreadMs > (this.#transmitting === null ? 0 : OVERDUE_MS) && { unreadMs }),
      transmitting: this.#transmitting,
      goingOff,
      tripped: this.#tripped,
      evidence: this.#protocol.evidence,
      fault,
      values: this.#settings.readings,
    };
  }

  async open(socket: DeviceSocket): Promise<void> {
    await this.#lookForTrip(socket, this.#wanted);
    await this.#protocol.handshake(socket);
    await this.#switch(socket, false);
    await this.#protocol.prepare?.(socket);
    this.#settings = new RadioSettings(this.#protocol.settings, this.#desired.settings);
  }

  async cycle(socket: DeviceSocket): Promise<void> {
    if (!this.#desired.keyed()) this.#tripped = false;
    const goesOff = this.#keyed && (this.#offPending || !this.#wanted);
    if (goesOff) {
      // What ends early may be wanted on again in the same pass, and a trip since the last reading must then stand.
      await this.#lookForTrip(socket, !this.#desired.offIsTimed());
      await this.#switch(socket, false);
    }
    if (this.#wanted && !this.#keyed) await this.#comeOn(socket);
    else if (!goesOff && !this.#switchIsNear) await this.#checkOutput(socket);
    if (this.#switchIsNear) return;
    const beganMs = performance.now();
    await this.#settings.follow(socket, this.#keyed, () => this.supervisor.woken);
    this.#pollingMs = Math.max(performance.now() - beganMs, this.#pollingMs / 2);
    if (this.#keyed && this.#keyedFor !== this.#desired.satellite?.() && this.#settings.lagging.length > 0) {
      // Otherwise it would keep the last satellite's shift for a whole pass.
      this.#offPending = true;
      this.supervisor.wake();
    }
  }

  async makeSafe(socket: DeviceSocket): Promise<void> {
    try {
      // Protection that trips also reports an error, and starting afresh would key the output again.
      await this.#lookForTrip(socket, this.#wanted);
      await this.#switch(socket, false);
    } catch (error) {
      // Nothing is left to confirm of a device without any means to switch, which was never keyed.
      if (error instanceof IncapableError && !this.#everKeyed) return;
      // The command failed, so what was last read says nothing of the present.
      if (socket.alive) await this.#readOutput(socket);
      throw error;
    }
  }

  lost(reached: boolean): void {
    this.#transmitting = null;
    this.#settings = new RadioSettings([], this.#desired.settings);
    // A daemon or an instrument that has been down may come back off by itself.
    if (!reached) this.#knownOn = false;
  }

  get #wanted(): boolean {
    return this.#desired.keyed() && !this.#tripped;
  }

  get #switchIsNear(): boolean {
    const quietMs = Math.min(2 * this.#pollingMs + QUIET_MS, LONGEST_QUIET_MS);
    return this.supervisor.fault === null && this.#desired.switchInMs() < quietMs;
  }

  async #comeOn(socket: DeviceSocket): Promise<void> {
    this.#keyedFor = this.#desired.satellite?.();
    await this.#settings.prepareToKey(socket);
    if (this.#wanted) await this.#switch(socket, true);
  }

  async #checkOutput(socket: DeviceSocket): Promise<void> {
    // First, so that a trip is reported with the device's own account of it.
    await this.#protocol.check(socket);
    const on = await this.#readOutput(socket);
    if (on && !this.#keyed) throw new Error("it was on without being keyed");
    if (!on && this.#keyed) await this.#switch(socket, false);
  }

  /** The last reading before the driver's own `off` hides a trip. It is tried once, and only where it could matter. */
  async #lookForTrip(socket: DeviceSocket, couldMatter: boolean): Promise<void> {
    if (this.#knownOn && couldMatter) await this.#readOutput(socket).catch(() => {});
    this.#knownOn = false;
  }

  async #switch(socket: DeviceSocket, on: boolean): Promise<void> {
    this.#keyed = on;
    this.#everKeyed ||= on;
    this.#knownOn = false;
    this.#offPending = false;
    await this.#protocol.writeOutput(socket, on);
    const deadlineMs = performance.now() + socket.timeoutMs + this.#delayMs;
    while ((await this.#readOutput(socket)) !== on) {
      if (on && !this.#wanted) return this.#switch(socket, false);
      if (performance.now() > deadlineMs) {
        // Whatever holds it off, such as its protection, is not overruled by keying it again and again.
        this.#tripped ||= on;
        throw new Error(on ? "it does not come on" : "it does not go off");
      }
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
    this.#readMs = performance.now();
    const on = this.#transmitting;
    if (this.#knownOn && !on) this.#tripped = true;
    this.#knownOn = on && this.#keyed;
    this.#changed();
    return on;
  }
}
