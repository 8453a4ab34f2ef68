import type { Interval } from "../time/interval.ts";
import { SECOND_MS } from "../time/units.ts";
import type { Propagator } from "./constellation.ts";
import { EARTH_RATE_RAD_S, MU_KM3_S2, type Site, siteOf } from "./earth.ts";
import { findRise } from "./root.ts";
import { inertialVelocityKmS, type State, stateIn } from "./states.ts";
import { add, distance, dot, length, scale, segmentDistance, subtract } from "./vector.ts";

/** Two satellites at their nearest. */
export interface Conjunction {
  /** In the order of the constellation's satellites. */
  readonly satellites: readonly [string, string];
  /** Not rounded, since the satellites move metres in a millisecond. */
  readonly timeMs: number;
  /** Halfway between the two. */
  readonly place: Site;
  readonly distanceKm: number;
  /** In inertial space. */
  readonly relativeSpeedKmS: number;
}

/** A satellite's path through one step, which stays within `bendKm` of the straight line. */
interface StepPath {
  readonly index: number;
  readonly step: Interval;
  readonly start: State;
  readonly end: State;
  readonly bendKm: number;
  readonly lowestZKm: number;
  readonly highestZKm: number;
}

/** Orbits that never repeat exactly are searched for close approaches for this long from their epoch. */
export const CHECKED_DAYS = 30;
/** In a step, neither the Earth nor any satellite turns through much more than this. */
const STEP_RAD = 0.15;
const TIME_TOLERANCE_MS = 0.002;
/** Approaches that differ by less than this are equally close, and the first one found is reported. */
const SAME_KM = 1e-5;

function stepMsAt(states: readonly (State | undefined)[]): number {
  let rateRadS = EARTH_RATE_RAD_S;
  for (const state of states) {
    if (state) rateRadS = Math.max(rateRadS, Math.sqrt(MU_KM3_S2 / length(state.positionKm) ** 3));
  }
  return (STEP_RAD / rateRadS) * SECOND_MS;
}

function stepPathOf(index: number, start: State, end: State, step: Interval): StepPath {
  const radiusKm = length(start.positionKm);
  // Gravity and the rotating frame's two terms, with half as much again for their growth within the step.
  const accelerationKmS2 =
    1.5 *
    (MU_KM3_S2 / radiusKm ** 2 +
      EARTH_RATE_RAD_S * (2 * length(start.velocityKmS) + EARTH_RATE_RAD_S * radiusKm));
  const bendKm = (accelerationKmS2 * ((step.toMs - step.fromMs) / SECOND_MS) ** 2) / 8;
  const lowestZKm = Math.min(start.positionKm.z, end.positionKm.z) - bendKm;
  const highestZKm = Math.max(start.positionKm.z, end.positionKm.z) + bendKm;
  return { index, step, start, end, bendKm, lowestZKm, highestZKm };
}

/** Has the sign of the rate of their distance: negative while the two approach each other. */
function separationRate(a: State | undefined, b: State | undefined): number {
  if (!a || !b) return Number.NaN;
  return dot(subtract(a.positionKm, b.positionKm), subtract(a.velocityKmS, b.velocityKmS));
}

/** A lower bound on the distance between two satellites throughout a step. */
function lowerBoundKm(a: StepPath, b: StepPath): number {
  const start = subtract(a.start.positionKm, b.start.positionKm);
  return segmentDistance(start, subtract(a.end.positionKm, b.end.positionKm)) - a.bendKm - b.bendKm;
}

function conjunctionOf(propagator: Propagator, a: StepPath, b: StepPath): Conjunction | undefined {
  const { fromMs, toMs } = a.step;
  const first = propagator.satellites[Math.min(a.index, b.index)] ?? "";
  const second = propagator.satellites[Math.max(a.index, b.index)] ?? "";
  const separationRateAt = (atMs: number): number =>
    separationRate(propagator.stateOf(first, atMs), propagator.stateOf(second, atMs));
  const startKm = distance(a.start.positionKm, b.start.positionKm);
  let timeMs = startKm <= distance(a.end.positionKm, b.end.positionKm) ? fromMs : toMs;
  if (separationRate(a.start, b.start) < 0 && separationRate(a.end, b.end) >= 0) {
    timeMs = findRise(separationRateAt, fromMs, toMs, TIME_TOLERANCE_MS);
  }
  const [one, other] = [propagator.stateOf(first, timeMs), propagator.stateOf(second, timeMs)];
  if (!one || !other) return undefined;
  return {
    satellites: [first, second],
    timeMs,
    place: siteOf(scale(add(one.positionKm, other.positionKm), 0.5)),
    distanceKm: distance(one.positionKm, other.positionKm),
    relativeSpeedKmS: distance(inertialVelocityKmS(one), inertialVelocityKmS(other)),
  };
}

/**
 * The closest approach of any two satellites during [fromMs, toMs]. Undefined unless two can be propagated.
 *
 * Each step bounds every pair's distance from below, and only a pair that could be the closest yet is solved
 * for. An ideal design is back in the same places after one dwell, so that span covers all time.
 */
export function closestApproach(
  propagator: Propagator,
  fromMs: number,
  toMs: number,
): Conjunction | undefined {
  const statesAt = (timeMs: number): (State | undefined)[] => {
    const { values } = propagator.statesAt(timeMs);
    return propagator.satellites.map((_, index) => stateIn(values, index));
  };
  let closest: Conjunction | undefined;
  let toBeatKm = Infinity;
  let startMs = fromMs;
  let starts = statesAt(startMs);
  do {
    const step = { fromMs: startMs, toMs: Math.min(toMs, startMs + stepMsAt(starts)) };
    const ends = statesAt(step.toMs);
    const paths = starts
      .flatMap((start, index) => {
        const end = ends[index];
        return start && end ? stepPathOf(index, start, end, step) : [];
      })
      .sort((a, b) => a.lowestZKm - b.lowestZKm);
    for (const [at, a] of paths.entries()) {
      for (let next = at + 1; toBeatKm > 0; next++) {
        const b = paths[next];
        if (!b || b.lowestZKm - a.highestZKm >= toBeatKm) break;
        if (lowerBoundKm(a, b) >= toBeatKm) continue;
        const found = conjunctionOf(propagator, a, b);
        if (!found || found.distanceKm >= toBeatKm) continue;
        closest = found;
        toBeatKm = found.distanceKm - SAME_KM;
      }
    }
    [startMs, starts] = [step.toMs, ends];
  } while (startMs < toMs && toBeatKm > 0);
  return closest;
}
