import type { Setup, Traits, TransmitWindow } from "../../../shared/protocol/adapter.ts";
import type { Appointment } from "../../../shared/time/agenda.ts";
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
  #warmUp: Appointment | undefined;
  #radiating = false;
  #lastSwitch = { timeMs: -Infinity, temperatureC: COLD_C };

  start(clock: DeviceClock, changed: () => void): void {
    this.#clock = clock;
    this.#changed = changed;
  }

  configure(setup: Setup): void {
    this.leadMs = setup.switchOnDelayMs;
  }

  on(_window: TransmitWindow, sinceMs: number): void {
    const readyMs = sinceMs + this.leadMs;
    if (readyMs <= this.#clock.now()) this.#radiate(true);
    else this.#warmUp = this.#clock.at(readyMs, () => this.#radiate(true));
  }

  off(): void {
    this.#warmUp?.cancel();
    this.#radiate(false);
  }

  status(): TransmitterStatus {
    const values = { outputW: this.#radiating ? OUTPUT_W : 0, amplifierC: this.#temperatureC() };
    return { transmitting: this.#radiating, fault: null, values };
  }

  async close(): Promise<void> {
    this.off();
  }

  #radiate(radiating: boolean): void {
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
