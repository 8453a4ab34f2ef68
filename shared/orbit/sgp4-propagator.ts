import type { Propagator } from "./constellation.ts";
import type { ElementSet } from "./element-set.ts";
import { Sgp4Orbit } from "./sgp4-orbit.ts";
import { type FleetStates, type State, statesOneByOne, VALUES_PER_STATE } from "./states.ts";

/** Propagates a whole fleet at once, which is faster. Where it gives undefined, each satellite is propagated alone. */
export type BulkPropagation = (
  elements: readonly ElementSet[],
) => (timeMs: number) => FleetStates | undefined;

/** Satellites under SGP4, with no notion of loops. Each orbit is initialised on first use. */
export class Sgp4Propagator implements Propagator {
  readonly satellites: readonly string[];
  readonly #elements: ReadonlyMap<string, ElementSet>;
  readonly #orbits = new Map<string, Sgp4Orbit>();
  readonly #bulkStatesAt: ReturnType<BulkPropagation> | undefined;
  /** No satellite has decayed before this time. */
  #allAloftUntilMs = -Infinity;

  constructor(elements: readonly ElementSet[], bulk?: BulkPropagation) {
    this.satellites = elements.map(({ id }) => id);
    this.#elements = new Map(elements.map((set) => [set.id, set]));
    this.#bulkStatesAt = bulk?.(elements);
  }

  orbitOf(satellite: string): Sgp4Orbit {
    const known = this.#orbits.get(satellite);
    if (known) return known;
    const elements = this.#elements.get(satellite);
    if (!elements) throw new RangeError(`There is no satellite ${satellite}.`);
    const orbit = new Sgp4Orbit(elements);
    this.#orbits.set(satellite, orbit);
    return orbit;
  }

  readonly stateOf = (satellite: string, timeMs: number): State | undefined =>
    this.orbitOf(satellite).stateAt(timeMs);

  readonly faultOf = (satellite: string, timeMs: number): string | undefined =>
    this.orbitOf(satellite).faultAt(timeMs);

  readonly statesAt = (timeMs: number): FleetStates => {
    const states = this.#bulkStatesAt?.(timeMs);
    if (!states) return statesOneByOne(this.satellites, this.stateOf, timeMs);
    return timeMs < this.#allAloftUntilMs ? states : this.#withoutDecayed(states);
  };

  /** Bulk propagation is plain SGP4, in which a decayed satellite may reappear, so such states are blanked. */
  #withoutDecayed({ timeMs, values }: FleetStates): FleetStates {
    const untilMs = this.satellites.map((satellite) => this.orbitOf(satellite).aloftUntilMs(timeMs));
    this.#allAloftUntilMs = Math.min(...untilMs);
    const kept = Array.from(values);
    for (const [index, goneMs] of untilMs.entries()) {
      if (timeMs >= goneMs) kept.fill(Number.NaN, index * VALUES_PER_STATE, (index + 1) * VALUES_PER_STATE);
    }
    return { timeMs, values: kept };
  }
}
