import { SECOND_MS } from "../time/units.ts";
import { sinLatitudeOf } from "./earth.ts";
import { findRise } from "./root.ts";
import { inertialVelocityKmS, type State } from "./states.ts";
import { length } from "./vector.ts";

/** The satellites that contend for one loop. Of those on their pass, the farthest from the equator holds it. */
export interface Contest {
  readonly loop: string;
  /** 1 in the north, −1 in the south. */
  readonly side: number;
  readonly satellites: readonly string[];
  /** The shortest period among them. */
  readonly periodMs: number;
  /** The state of the satellite at `index`. Undefined if it cannot be propagated, or is on its way to another loop. */
  stateOf(index: number, timeMs: number): State | undefined;
}

/** Who holds the loop from an instant on. */
export interface Turn {
  readonly timeMs: number;
  readonly holder: string | undefined;
}

/** A contest at one instant. A satellite that is out of it has no state, and a reach of −1. */
export interface Standing extends Turn {
  readonly states: readonly (State | undefined)[];
  readonly reaches: readonly number[];
}

/** The reach that a satellite must beat to hold a loop at all. */
const EQUATOR = 1e-14;

/** The sine of the geodetic latitude, counted towards the loop's pole. Unlike the angle, it is smooth there. */
function reachOf({ side }: Contest, state: State | undefined): number {
  return state ? side * sinLatitudeOf(state.positionKm) : -1;
}

export function standingAt(contest: Contest, timeMs: number): Standing {
  const states: (State | undefined)[] = [];
  const reaches: number[] = [];
  let holder: string | undefined;
  let farthest = EQUATOR;
  for (let index = 0; index < contest.satellites.length; index++) {
    const state = contest.stateOf(index, timeMs);
    const reach = reachOf(contest, state);
    states.push(state);
    reaches.push(reach);
    if (reach <= farthest) continue;
    farthest = reach;
    holder = contest.satellites[index];
  }
  return { timeMs, holder, states, reaches };
}

function turnRateRadS(state: State | undefined): number {
  return state ? length(inertialVelocityKmS(state)) / length(state.positionKm) : 0;
}

/** The contest among those alone that could hold the loop at some instant between two standings. */
function narrowed(contest: Contest, start: Standing, end: Standing): Contest {
  const spanS = (end.timeMs - start.timeMs) / SECOND_MS;
  const most: number[] = [];
  let assured = EQUATOR;
  for (let index = 0; index < contest.satellites.length; index++) {
    const first = start.reaches[index] ?? -1;
    const last = end.reaches[index] ?? -1;
    const turnRad = spanS * Math.max(turnRateRadS(start.states[index]), turnRateRadS(end.states[index]));
    // Four times what a sine strays from its chord, which leaves room for an eccentric orbit.
    const bend = turnRad ** 2 / 2;
    most.push(Math.max(first, last) + bend);
    assured = Math.max(assured, Math.min(first, last) - bend);
  }
  const kept = [...most.keys()].filter((index) => (most[index] ?? -1) >= assured);
  return {
    ...contest,
    satellites: kept.map((index) => contest.satellites[index] ?? ""),
    stateOf: (index, timeMs) => contest.stateOf(kept[index] ?? 0, timeMs),
  };
}

function solve(contest: Contest, start: Turn, end: Turn): Turn[] {
  if (start.holder === end.holder) return [];
  const reachAt = ({ holder }: Turn, timeMs: number): number =>
    holder === undefined
      ? EQUATOR
      : reachOf(contest, contest.stateOf(contest.satellites.indexOf(holder), timeMs));
  const lead = (atMs: number): number => reachAt(end, Math.round(atMs)) - reachAt(start, Math.round(atMs));
  const timeMs = Math.round(findRise(lead, start.timeMs, end.timeMs, 1));
  // Where the two are level, a third may be beyond both.
  const before = standingAt(contest, timeMs - 1);
  const after = standingAt(contest, timeMs);
  return [
    ...solve(contest, start, before),
    ...(after.holder === before.holder ? [] : [{ timeMs, holder: after.holder }]),
    ...solve(contest, after, end),
  ];
}

/** The changes of holder after one standing and up to another soon after, each at its first whole millisecond. */
export function turnsBetween(contest: Contest, start: Standing, end: Standing): Turn[] {
  return start.holder === end.holder ? [] : solve(narrowed(contest, start, end), start, end);
}
