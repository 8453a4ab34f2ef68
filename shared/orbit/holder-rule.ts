import { SECOND_MS } from "../time/units.ts";
import { sinLatitudeOf } from "./earth.ts";
import { findRise } from "./root.ts";
import { inertialVelocityKmS, type State } from "./states.ts";
import { length } from "./vector.ts";

/** The satellites that may hold one loop. Of those on a pass through it, the farthest from the equator does. */
export interface Candidates {
  readonly loop: string;
  /** 1 in the north, −1 in the south. */
  readonly side: number;
  readonly satellites: readonly string[];
  /** The shortest period among them. */
  readonly periodMs: number;
  /** The state of the satellite at `index`. Undefined if it cannot be propagated, or is on its way to another loop. */
  stateOf(index: number, timeMs: number): State | undefined;
  /** The instants at which a satellite's state appears or vanishes at a stroke, in any order. */
  readonly edgesMs?: readonly number[];
  /** Whether a satellite's data changes at this instant. */
  readonly jumpsAt?: (satellite: string, timeMs: number) => boolean;
}

/** Who holds the loop from this instant on. */
export interface HolderChange {
  readonly timeMs: number;
  readonly holder: string | undefined;
}

/** The candidates at one instant, with the `polewardSine` of each. That is −1 for one that has no state. */
export interface HolderSample extends HolderChange {
  readonly states: readonly (State | undefined)[];
  readonly sines: readonly number[];
}

/** A satellite's `polewardSine` must be above this for it to hold a loop at all. */
const EQUATOR = 1e-14;

/** The sine of the geodetic latitude, counted towards the loop's pole. Unlike the angle, it is smooth at the pole. */
function polewardSine({ side }: Candidates, state: State | undefined): number {
  return state ? side * sinLatitudeOf(state.positionKm) : -1;
}

export function sampleAt(candidates: Candidates, timeMs: number): HolderSample {
  const states: (State | undefined)[] = [];
  const sines: number[] = [];
  let holder: string | undefined;
  let farthest = EQUATOR;
  for (let index = 0; index < candidates.satellites.length; index++) {
    const state = candidates.stateOf(index, timeMs);
    const sine = polewardSine(candidates, state);
    states.push(state);
    sines.push(sine);
    if (sine <= farthest) continue;
    farthest = sine;
    holder = candidates.satellites[index];
  }
  return { timeMs, holder, states, sines };
}

function turnRateRadS(state: State | undefined): number {
  return state ? length(inertialVelocityKmS(state)) / length(state.positionKm) : 0;
}

/** Leaves out the candidates that cannot hold the loop at any instant between two samples. */
function narrowed(candidates: Candidates, start: HolderSample, end: HolderSample): Candidates {
  const spanS = (end.timeMs - start.timeMs) / SECOND_MS;
  const most: number[] = [];
  let assured = EQUATOR;
  for (let index = 0; index < candidates.satellites.length; index++) {
    const first = start.sines[index] ?? -1;
    const last = end.sines[index] ?? -1;
    const turnRad = spanS * Math.max(turnRateRadS(start.states[index]), turnRateRadS(end.states[index]));
    // Four times what a sine strays from its chord, which leaves room for an eccentric orbit.
    const bend = turnRad ** 2 / 2;
    most.push(Math.max(first, last) + bend);
    assured = Math.max(assured, Math.min(first, last) - bend);
  }
  const kept = [...most.keys()].filter((index) => (most[index] ?? -1) >= assured);
  return {
    ...candidates,
    satellites: kept.map((index) => candidates.satellites[index] ?? ""),
    stateOf: (index, timeMs) => candidates.stateOf(kept[index] ?? 0, timeMs),
  };
}

function solve(candidates: Candidates, start: HolderChange, end: HolderChange): HolderChange[] {
  if (start.holder === end.holder) return [];
  const sineAt = ({ holder }: HolderChange, timeMs: number): number =>
    holder === undefined
      ? EQUATOR
      : polewardSine(candidates, candidates.stateOf(candidates.satellites.indexOf(holder), timeMs));
  const lead = (atMs: number): number => sineAt(end, Math.round(atMs)) - sineAt(start, Math.round(atMs));
  const timeMs = Math.round(findRise(lead, start.timeMs, end.timeMs, 1));
  // At the instant when these two are level, a third satellite may be farther from the equator than both.
  const before = sampleAt(candidates, timeMs - 1);
  const after = sampleAt(candidates, timeMs);
  return [
    ...solve(candidates, start, before),
    ...(after.holder === before.holder ? [] : [{ timeMs, holder: after.holder }]),
    ...solve(candidates, after, end),
  ];
}

/** The changes of holder after one sample and up to the next, each at its first whole millisecond. */
export function changesBetween(
  candidates: Candidates,
  start: HolderSample,
  end: HolderSample,
): HolderChange[] {
  return start.holder === end.holder ? [] : solve(narrowed(candidates, start, end), start, end);
}
