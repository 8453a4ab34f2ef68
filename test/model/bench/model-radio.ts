import type { Process, VirtualTime } from "./virtual-time.ts";

/** A transmitter whose output is known. It outlives its adapters, and its driver behaves as `Radio` does. */
export class ModelRadio {
  on = false;
  /** From a command to the switch, in wall time. */
  readonly latencyMs: number;
  /** Called just before the output changes. */
  onSwitch = (_on: boolean) => {};
  readonly #time: VirtualTime;
  #driver: { owner: Process; changed(): void } | undefined;
  #wanted = false;
  #tripped = false;
  #switching: Promise<void> | undefined;

  constructor(time: VirtualTime, latencyMs: number) {
    this.#time = time;
    this.latencyMs = latencyMs;
  }

  open(owner: Process, changed: () => void) {
    this.#driver = { owner, changed };
    this.#switching = undefined;
  }

  /** At once, as when an adapter starts or closes, or a guard steps in. */
  switchOff() {
    this.#wanted = false;
    this.#tripped = false;
    this.#set(false);
  }

  key(wanted: boolean) {
    const driver = this.#driver;
    if (!driver || wanted === this.#wanted) return;
    this.#wanted = wanted;
    if (!wanted) this.#tripped = false;
    this.#switching ??= new Promise((resolve) => {
      this.#time.after(this.latencyMs, driver.owner, () => {
        this.#switching = undefined;
        this.#set(this.#wanted && !this.#tripped);
        driver.changed();
        resolve();
      });
    });
  }

  /** Someone switches it off at its front panel. False if the driver cannot notice, as it was not meant to be on. */
  trip() {
    const driver = this.#driver;
    if (!this.on || !this.#wanted || !driver?.owner.alive) return false;
    this.#set(false);
    this.#tripped = true;
    this.#time.after(0, driver.owner, driver.changed);
    return true;
  }

  status() {
    const fault = this.#tripped ? "model: it was switched off by something else" : null;
    return {
      transmitting: this.on,
      goingOff: this.on && !this.#wanted,
      tripped: this.#tripped,
      fault,
      values: {},
    };
  }

  async settled() {
    await this.#switching;
  }

  #set(on: boolean) {
    if (on === this.on) return;
    this.onSwitch(on);
    this.on = on;
  }
}
