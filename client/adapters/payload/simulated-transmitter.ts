import type { Setup, Traits, TransmitWindow } from "../../../shared/protocol/adapter.ts";
import { type DeviceFaults, NO_DEVICE_FAULTS } from "../../../shared/protocol/faults.ts";
import type { TaskHandle } from "../../../shared/time/task-queue.ts";
import { MINUTE_MS } from "../../../shared/time/units.ts";
import type { DeviceClock } from "../session/adapter-clock.ts";
import type { Transmitter, TransmitterStatus } from "./transmitter.ts";

// A plausible travelling-wave tube, so that telemetry has something to show. Nothing depends on the figures.
const OUTPUT_W = 120;
const COLD_C = 5;
const HOT_C = 55;
const THERMAL_LAG_MS = 20 * MINUTE_MS;

/** A payload that radiates a set delay after it is keyed, and warms up while it does. */
export class SimulatedTransmitter implements Transmitter {
  readonly traits: Traits = { driver: "simulated", simulated: true };
  leadMs = 0;
  #clock!: DeviceClock;
  #changed!: () => void;
  #warmUp: TaskHandle | undefined;
  #faults = NO_DEVICE_FAULTS;
  #keyed = false;
  #warm = false;
  #muted = false;
  #radiating = false;
  #lastSwitch = { timeMs: -Infinity, temperatureC: COLD_C };

  start(clock: DeviceClock, changed: () => void): void {
    this.#clock = clock;
    this.#changed = changed;
  }

  configure(setup: Setup): void {
    this.leadMs = setup.switchOnDelayMs;
  }

  get clockErrorMs(): number {
    return this.#faults.clockOffsetMs;
  }

  on(_window: TransmitWindow, sinceMs: number): void {
    this.#keyed = true;
    this.#warmUpFrom(sinceMs);
  }

  off(): void {
    this.#keyed = false;
    this.#coolDown();
  }

  /** Stands for a relay in the power supply, which also stops a transmitter that is stuck on. */
  mute(muted: boolean): void {
    this.#muted = muted;
    this.#update();
  }

  simulate(faults: DeviceFaults): void {
    const before = this.#faults;
    this.#faults = faults;
    const freed = (before.failed && !faults.failed) || (before.failsToStart && !faults.failsToStart);
    if (faults.failed) this.#coolDown();
    else if (this.#keyed && !this.#warm && (freed || faults.lateMs < before.lateMs))
      this.#warmUpFrom(this.#clock.now());
    this.#update();
  }

  status(): TransmitterStatus {
    const { failed } = this.#faults;
    const values = { outputW: this.#radiating ? OUTPUT_W : 0, amplifierC: this.#temperatureC() };
    return {
      transmitting: this.#radiating,
      refusing: failed,
      fault: failed ? "the payload has failed" : null,
      values,
    };
  }

  async close(): Promise<void> {
    this.#muted = true;
    this.off();
  }

  #warmUpFrom(sinceMs: number): void {
    const readyMs = sinceMs + this.leadMs + this.#faults.lateMs;
    const ready = (): void => {
      this.#warm = !this.#faults.failed && !this.#faults.failsToStart;
      this.#update();
    };
    this.#warmUp?.cancel();
    if (readyMs <= this.#clock.now()) ready();
    else this.#warmUp = this.#clock.at(readyMs, ready);
  }

  #coolDown(): void {
    this.#warmUp?.cancel();
    this.#warm = false;
    this.#update();
  }

  #update(): void {
    const { failed, stuckOn } = this.#faults;
    const radiating = (this.#warm || stuckOn) && !failed && !this.#muted;
    if (radiating === this.#radiating) return;
    this.#lastSwitch = { timeMs: this.#clock.now(), temperatureC: this.#temperatureC() };
    this.#radiating = radiating;
    this.#changed();
  }

  #temperatureC(): number {
    const finalC = this.#radiating ? HOT_C : COLD_C;
    const elapsedMs = Math.max(0, this.#clock.now() - this.#lastSwitch.timeMs);
    return finalC + (this.#lastSwitch.temperatureC - finalC) * Math.exp(-elapsedMs / THERMAL_LAG_MS);
  }
}
