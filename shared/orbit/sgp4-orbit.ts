import {
  checkForDecay,
  json2satrec,
  type PositionAndVelocity,
  type SatRec,
  SatRecError,
  sgp4,
} from "satellite.js";
import { DAY_MS, EARLIEST_MS, LATEST_MS, MINUTE_MS } from "../time/units.ts";
import { decaySearch } from "./decay-search.ts";
import type { ElementSet } from "./element-set.ts";
import type { State } from "./states.ts";
import { fromTeme } from "./teme.ts";

/** Where SGP4's integration of a resonant orbit stands. */
type ResonanceState = Pick<SatRec, "atime" | "xli" | "xni">;

const OVERSTEP_MS = 300 * DAY_MS;
/** Slower orbits form no loop, and are not watched for decay: Vallado's test case 20413 follows one past it. */
const SLOWEST_WATCHED_REV_DAY = 1 / 3;
const RESONANCE_STEP_MIN = 720;
/** One checkpoint is kept at a multiple of each of these, so that a step back never starts far away. */
const CHECKPOINT_SPACINGS_MIN = [1024, 64, 4].map((steps) => steps * RESONANCE_STEP_MIN);
const AT_EPOCH: ResonanceState = { atime: 0, xli: 0, xni: 0 };

const FAULTS: Record<SatRecError, string> = {
  [SatRecError.None]: "its elements describe no orbit at that time",
  [SatRecError.MeanEccentricityOutOfRange]: "its mean eccentricity has left the range 0 to 1",
  [SatRecError.MeanMotionBelowZero]: "its mean motion has fallen below zero",
  [SatRecError.PerturbedEccentricityOutOfRange]: "its perturbed eccentricity has left the range 0 to 1",
  [SatRecError.SemiLatusRectumBelowZero]: "its semi-latus rectum has fallen below zero",
  [SatRecError.Decayed]: "it has decayed",
};

/** A search may look a little past the times that the product accepts. Far past them, SGP4 could hang. */
function withinReach(timeMs: number): boolean {
  return timeMs >= EARLIEST_MS - OVERSTEP_MS && timeMs <= LATEST_MS + OVERSTEP_MS;
}

/** satellite.js's record of an element set. Undefined if the numbers describe no orbit. */
export function recordOf(elements: ElementSet): SatRec | undefined {
  const { epochMs, meanMotionRevDay, eccentricity } = elements;
  if (!(withinReach(epochMs) && meanMotionRevDay > 0 && eccentricity >= 0 && eccentricity < 1))
    return undefined;
  const wholeMs = Math.floor(epochMs);
  const microseconds = `${Math.min(999, Math.round((epochMs - wholeMs) * 1000))}`.padStart(3, "0");
  return json2satrec({
    OBJECT_NAME: elements.id,
    OBJECT_ID: "",
    NORAD_CAT_ID: 0,
    ELEMENT_SET_NO: 0,
    EPOCH: new Date(wholeMs).toISOString().replace("Z", `${microseconds}Z`),
    MEAN_MOTION: meanMotionRevDay,
    ECCENTRICITY: eccentricity,
    INCLINATION: elements.inclinationDeg,
    RA_OF_ASC_NODE: elements.raanDeg,
    ARG_OF_PERICENTER: elements.argPerigeeDeg,
    MEAN_ANOMALY: elements.meanAnomalyDeg,
    BSTAR: elements.bstar,
    MEAN_MOTION_DOT: elements.meanMotionDot,
    MEAN_MOTION_DDOT: elements.meanMotionDdot,
  });
}

function leadsTo({ atime }: ResonanceState, minutes: number): boolean {
  return atime * minutes >= 0 && Math.abs(atime) <= Math.abs(minutes);
}

/** One satellite under SGP4. Its answers don't depend on the order in which they are asked for. */
export class Sgp4Orbit {
  readonly #epochMs: number;
  readonly #record: SatRec | undefined;
  readonly #checkpoints: ResonanceState[] = [];
  readonly #searchDecay: ((timeMs: number) => number) | undefined;

  constructor(elements: ElementSet) {
    this.#epochMs = elements.epochMs;
    this.#record = recordOf(elements);
    if (elements.meanMotionRevDay >= SLOWEST_WATCHED_REV_DAY) {
      this.#searchDecay = decaySearch(elements.epochMs, (timeMs) => this.propagate(timeMs));
    }
  }

  /** The steady turning of the orbit's plane that the Earth's bulge, the Sun and the Moon cause. */
  get nodeRateRadMs(): number {
    return ((this.#record?.nodedot ?? 0) + (this.#record?.dnodt ?? 0)) / MINUTE_MS;
  }

  /** SGP4's own answer, in TEME. Undefined if it has none. */
  propagate(timeMs: number): PositionAndVelocity | undefined {
    const record = this.#record;
    if (!record || !withinReach(timeMs)) return undefined;
    const minutes = (timeMs - this.#epochMs) / MINUTE_MS;
    if (record.irez) this.#resume(record, minutes);
    const result = sgp4(record, minutes);
    // Some time after a decay, SGP4 has the satellite rise again, with no error.
    if (!result || checkForDecay(record)) return undefined;
    return Number.isFinite(result.position.x + result.velocity.x) ? result : undefined;
  }

  /** When the satellite decayed, if it has by `timeMs`. Otherwise a later time until which it certainly has not. */
  aloftUntilMs(timeMs: number): number {
    return (withinReach(timeMs) ? this.#searchDecay?.(timeMs) : undefined) ?? Infinity;
  }

  stateAt(timeMs: number): State | undefined {
    const result = timeMs < this.aloftUntilMs(timeMs) ? this.propagate(timeMs) : undefined;
    return result && fromTeme(result.position, result.velocity, timeMs);
  }

  /** Why there is no state at that time, as a clause about the satellite. Undefined if there is one. */
  faultAt(timeMs: number): string | undefined {
    const record = this.#record;
    if (!record || !withinReach(timeMs)) return FAULTS[SatRecError.None];
    const goneMs = this.aloftUntilMs(timeMs);
    if (this.propagate(timeMs) && (timeMs < goneMs || this.propagate(goneMs))) return undefined;
    return FAULTS[checkForDecay(record) ? SatRecError.Decayed : record.error];
  }

  /** Starts from a checkpoint. Otherwise SGP4 integrates a resonant orbit from its epoch at every step back. */
  #resume(record: SatRec, minutes: number): void {
    if (leadsTo(record, minutes) && Math.abs(minutes - record.atime) < 2 * RESONANCE_STEP_MIN) return;
    let start = AT_EPOCH;
    for (const [level, spacing] of CHECKPOINT_SPACINGS_MIN.entries()) {
      const wanted = Math.trunc(minutes / spacing) * spacing;
      const kept = this.#checkpoints[level];
      if (kept && leadsTo(kept, wanted) && Math.abs(kept.atime) > Math.abs(start.atime)) start = kept;
      if (start.atime !== wanted) {
        sgp4(Object.assign(record, start), wanted);
        start = { atime: record.atime, xli: record.xli, xni: record.xni };
      }
      this.#checkpoints[level] = start;
    }
    Object.assign(record, start);
  }
}
