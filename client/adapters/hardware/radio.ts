import { setTimeout as sleep } from "node:timers/promises";
import type { TransmitterStatus } from "../payload/transmitter.ts";
import type { Dialect, Setting } from "./dialect.ts";
import type { Endpoint, Line } from "./line.ts";
import { type Routine, Supervisor } from "./supervisor.ts";

/** What is wanted of a radio. It is asked afresh before every command, so no command is ever stale. */
export interface Wishes {
  keyed(): boolean;
  /** By the setting's name. One without a value is left as it is, and only read. */
  settings(): Readonly<Record<string, number | undefined>>;
  /** The wall time until the next switch. */
  switchInMs(): number;
}

/** Routine reads stop this long before a switch, besides their own length, to leave the line free for it. */
const QUIET_MS = 20;
const LONGEST_QUIET_MS = 400;
const REREAD_MS = 2;

/** Keys and tunes a real radio or signal generator, and believes only what it reads back. */
export class Radio implements Routine {
  readonly supervisor: Supervisor;
  readonly #dialect: Dialect;
  readonly #wishes: Wishes;
  /** How long the output may take to follow a command, besides the time-out. */
  readonly #delayMs: number;
  #changed: () => void = () => {};
  #transmitting: boolean | null = null;
  #keyed = false;
  /** Something else has switched it off: a person, or its own protection. That is not overruled. */
  #tripped = false;
  /** It is switched off even if it is wanted on again before the command has gone out. */
  #mustBreak = false;
  #written = new Map<string, number>();
  #readings: Record<string, number> = {};
  /** Not yet read on this connection. A fault in one must show before the output is on, not after. */
  #unread = new Set<Setting>();
  #routineMs = 0;

  constructor(dialect: Dialect, endpoint: Endpoint, wishes: Wishes, delayMs = 0) {
    this.#dialect = dialect;
    this.#wishes = wishes;
    this.#delayMs = delayMs;
    this.supervisor = new Supervisor(dialect.driver, endpoint, this);
  }

  start(changed: () => void): void {
    this.#changed = changed;
    this.supervisor.start(changed);
  }

  /** The wishes have changed. */
  wake(): void {
    if (!this.#wishes.keyed()) {
      this.#tripped = false;
      this.#mustBreak = this.#keyed;
    }
    this.supervisor.wake();
  }

  status(): TransmitterStatus {
    const tripped = "it was switched off by something else, and stays off until it is next keyed";
    const fault = this.supervisor.fault ?? (this.#tripped ? this.supervisor.describe(tripped) : null);
    const goingOff = this.#transmitting === true && (this.#mustBreak || !this.#keyed);
    return { transmitting: this.#transmitting, goingOff, fault, values: { ...this.#readings } };
  }

  async open(line: Line): Promise<void> {
    this.#written.clear();
    this.#readings = {};
    this.#unread = new Set(this.#dialect.settings);
    await this.#dialect.greet(line);
    await this.#switch(line, false);
    await this.#dialect.prepare?.(line);
  }

  async cycle(line: Line): Promise<void> {
    try {
      await this.#bringIntoLine(line);
    } catch (error) {
      // Protection that trips also reports an error, and starting afresh would key the output again.
      const wasOn = this.#keyed && this.#transmitting === true;
      if (wasOn && line.alive && !(await this.#readOutput(line))) this.#tripped = this.#wishes.keyed();
      throw error;
    }
  }

  async rest(line: Line): Promise<void> {
    try {
      await this.#switch(line, false);
    } catch (error) {
      // The command failed, so what was last read says nothing of the present.
      if (line.alive) await this.#readOutput(line);
      throw error;
    }
  }

  lost(): void {
    this.#transmitting = null;
    this.#readings = {};
  }

  get #wanted(): boolean {
    return this.#wishes.keyed() && !this.#tripped;
  }

  get #mustKeepQuiet(): boolean {
    const quietMs = Math.min(2 * this.#routineMs + QUIET_MS, LONGEST_QUIET_MS);
    return this.supervisor.fault === null && this.#wishes.switchInMs() < quietMs;
  }

  async #bringIntoLine(line: Line): Promise<void> {
    if (!this.#wishes.keyed()) this.#tripped = false;
    const goesOff = this.#keyed && (this.#mustBreak || !this.#wanted);
    if (goesOff) await this.#switch(line, false);
    if (this.#wanted && !this.#keyed) await this.#comeOn(line);
    else if (!goesOff && !this.#mustKeepQuiet) await this.#checkOutput(line);
    if (this.#mustKeepQuiet) return;
    const beganMs = performance.now();
    for (const setting of this.#dialect.settings) {
      if (!this.supervisor.woken) await this.#trim(line, setting);
    }
    this.#routineMs = Math.max(performance.now() - beganMs, this.#routineMs / 2);
  }

  async #comeOn(line: Line): Promise<void> {
    for (const setting of this.#dialect.settings) {
      const farOff = this.#differs(setting, setting.nearEnough) !== undefined;
      if (farOff || this.#unread.has(setting)) await this.#trim(line, setting);
    }
    if (this.#wanted) await this.#switch(line, true);
  }

  async #checkOutput(line: Line): Promise<void> {
    const on = await this.#readOutput(line);
    if (on && !this.#keyed) throw new Error("it was on without being keyed");
    if (!on && this.#keyed) {
      this.#tripped = this.#wishes.keyed();
      await this.#switch(line, false);
    }
    await this.#dialect.check(line);
  }

  async #switch(line: Line, on: boolean): Promise<void> {
    this.#keyed = on;
    this.#mustBreak = false;
    await this.#dialect.writeOutput(line, on);
    const deadlineMs = performance.now() + line.timeoutMs + this.#delayMs;
    while ((await this.#readOutput(line)) !== on) {
      if (on && !this.#wanted) return this.#switch(line, false);
      if (performance.now() > deadlineMs) throw new Error(on ? "it does not come on" : "it does not go off");
      await sleep(REREAD_MS);
    }
  }

  async #readOutput(line: Line): Promise<boolean> {
    try {
      this.#transmitting = await this.#dialect.readOutput(line);
    } catch (error) {
      this.#transmitting = null;
      throw error;
    }
    this.#changed();
    return this.#transmitting;
  }

  /** The wanted value, if it is farther than `margin` from the one last written. */
  #differs({ name }: Setting, margin: number): number | undefined {
    const wanted = this.#wishes.settings()[name];
    const near = Math.abs((wanted ?? Number.NaN) - (this.#written.get(name) ?? Number.NaN)) < margin;
    return near ? undefined : wanted;
  }

  async #trim(line: Line, setting: Setting): Promise<void> {
    const { name, tolerance } = setting;
    const value = this.#differs(setting, tolerance);
    if (value !== undefined) {
      if (!Number.isFinite(value)) throw new Error(`${name} cannot be worked out`);
      await setting.write(line, value);
      this.#written.set(name, value);
    }
    const reading = await setting.read(line);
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
