import { BulkPropagator, createSingleThreadRuntime, EciBaseCalculator } from "satellite.js";
import { EARTH_RATE_RAD_S } from "../../shared/orbit/earth.ts";
import type { ElementSet } from "../../shared/orbit/element-set.ts";
import { recordOf } from "../../shared/orbit/sgp4-orbit.ts";
import type { BulkPropagation } from "../../shared/orbit/sgp4-propagator.ts";
import { type FleetStates, VALUES_PER_STATE } from "../../shared/orbit/states.ts";
import { siderealAngleRad } from "../../shared/orbit/teme.ts";

type WasmPropagator = BulkPropagator<[EciBaseCalculator], NonNullable<typeof runtime>>;
type Output = ReturnType<EciBaseCalculator["getRawOutput"]>;

/** Once ticks come evenly, several are worked out at once: enough to spread the cost of a call, and no more. */
const STATES_PER_CALL = 512;
const FEWEST_TICKS_PER_CALL = 4;
/** satellite.js counts every fourth year as a leap year, which is right between these. */
const FIRST_MS = Date.UTC(1901, 0, 1);
const LAST_MS = Date.UTC(2100, 0, 1);

// Without WebAssembly, as under `node --jitless`, SGP4 runs in JavaScript.
const runtime = await createSingleThreadRuntime().catch(() => undefined);
/** The garbage collector does not see WebAssembly's memory. */
const disposal = new FinalizationRegistry<WasmPropagator>((propagator) => propagator.dispose());

function withinReach(timeMs: number): boolean {
  return timeMs >= FIRST_MS && timeMs < LAST_MS;
}

class BulkFleet {
  readonly #propagator: WasmPropagator;
  readonly #ticksPerCall: number;
  /** Copying a plain array is quicker than allocating a typed one, and is lighter on the garbage collector. */
  readonly #unknown: readonly number[];
  /** The instants of the last call, and its output, which runs by satellite and then by instant. */
  #timesMs: number[] = [];
  #output: Output | undefined;
  #lastMs = Number.NaN;
  #strideMs = Number.NaN;

  constructor(propagator: WasmPropagator, count: number) {
    this.#propagator = propagator;
    this.#ticksPerCall = Math.max(FEWEST_TICKS_PER_CALL, Math.ceil(STATES_PER_CALL / count));
    this.#unknown = Array.from({ length: count * VALUES_PER_STATE }, () => Number.NaN);
    disposal.register(this, propagator);
  }

  statesAt(timeMs: number): FleetStates | undefined {
    // A `Date` holds whole milliseconds.
    if (!Number.isInteger(timeMs) || !withinReach(timeMs)) return undefined;
    const strideMs = timeMs - this.#lastMs;
    const even = strideMs === this.#strideMs && strideMs > 0;
    this.#lastMs = timeMs;
    this.#strideMs = strideMs;
    if (!this.#timesMs.includes(timeMs)) this.#run(timeMs, even ? this.#ticksPerCall : 1);
    // The views come loose whenever WebAssembly's memory grows.
    if (!this.#output?.error.length) this.#output = this.#propagator.getRawOutput().eci;
    return { timeMs, values: this.#earthFixed(this.#output, timeMs) };
  }

  #run(fromMs: number, ticks: number): void {
    this.#timesMs = [fromMs];
    for (
      let atMs = fromMs + this.#strideMs;
      this.#timesMs.length < ticks && withinReach(atMs);
      atMs += this.#strideMs
    ) {
      this.#timesMs.push(atMs);
    }
    this.#propagator.setDates(this.#timesMs.map((timeMs) => new Date(timeMs)));
    this.#propagator.run({ eci: { communityDecayCheckEnabled: true } });
    this.#output = undefined;
  }

  /** `fromTeme`, for the whole fleet at once. */
  #earthFixed({ position, velocity, error }: Output, timeMs: number): number[] {
    const values = this.#unknown.slice();
    const ticks = this.#timesMs.length;
    const angle = siderealAngleRad(timeMs);
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    let source = this.#timesMs.indexOf(timeMs);
    for (let to = 0; to < values.length; to += VALUES_PER_STATE, source += ticks) {
      const at = 3 * source;
      const px = position[at] as number;
      const py = position[at + 1] as number;
      const vx = velocity[at] as number;
      const vy = velocity[at + 1] as number;
      if (error[source] !== 0 || !Number.isFinite(px + vx)) continue;
      const x = cos * px + sin * py;
      const y = cos * py - sin * px;
      values[to] = x;
      values[to + 1] = y;
      values[to + 2] = position[at + 2] as number;
      values[to + 3] = cos * vx + sin * vy + EARTH_RATE_RAD_S * y;
      values[to + 4] = cos * vy - sin * vx - EARTH_RATE_RAD_S * x;
      values[to + 5] = velocity[at + 2] as number;
    }
    return values;
  }
}

function fleetOf(elements: readonly ElementSet[]): BulkFleet | null {
  const records = elements.flatMap((set) => (withinReach(set.epochMs) && recordOf(set)) || []);
  if (!runtime || records.length === 0 || records.length < elements.length) return null;
  const propagator = new BulkPropagator({
    runtime,
    calculators: [new EciBaseCalculator()],
    satRecsCount: records.length,
    datesCount: 1,
  });
  propagator.setSatRecs(records);
  return new BulkFleet(propagator, records.length);
}

/**
 * A fleet's states through satellite.js's WebAssembly build. That counts time in Julian dates, which are good
 * to 40 µs, so a state may lie some decimetres along its orbit from the one that `stateOf` gives.
 */
export const bulkSgp4: BulkPropagation = (elements) => {
  let fleet: BulkFleet | null | undefined;
  return (timeMs) => {
    if (fleet === undefined) fleet = fleetOf(elements);
    return fleet?.statesAt(timeMs);
  };
};
