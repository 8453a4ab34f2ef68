import type { Constellation, Loop } from "../../../shared/orbit/constellation.ts";
import { positionOf, type Site, siteOf, wrapLongitudeDeg } from "../../../shared/orbit/earth.ts";
import type { Vector } from "../../../shared/orbit/vector.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";

export interface Place {
  readonly latDeg: number;
  readonly lonDeg: number;
}

/** A line on the ground. It is broken wherever a place is undefined. */
export type Trace = readonly (Place | undefined)[];

/** A satellite's path, with its height. */
export type Flight = readonly (Site | undefined)[];

const LOOP_STEPS = 48;
const TRACK_STEP_S = 300;
const MAX_TRACK_STEPS = 4000;
/** Half of the widest usual loop, and some room. */
const EDGE_CLEARANCE_DEG = 20;

export function placeUnder(
  constellation: Constellation,
  satellite: string,
  timeMs: number,
): Site | undefined {
  const state = constellation.stateOf(satellite, timeMs);
  return state && siteOf(state.positionKm);
}

function trace(
  constellation: Constellation,
  satellite: string,
  fromMs: number,
  toMs: number,
  steps: number,
): Flight {
  return Array.from({ length: steps + 1 }, (_, step) =>
    placeUnder(constellation, satellite, fromMs + ((toMs - fromMs) * step) / steps),
  );
}

/** The ground under the pass that is under way in a loop, or else the next. */
export function traceLoop(constellation: Constellation, loop: string, timeMs: number): Flight {
  // An imported fleet may leave a loop without a holder for a while.
  const [pass] = constellation.passesOf(loop, timeMs, timeMs + constellation.repeatS * SECOND_MS);
  return pass ? trace(constellation, pass.satellite, pass.entryMs, pass.exitMs, LOOP_STEPS) : [];
}

export function pointsOf(flight: Flight): Vector[] {
  return flight.flatMap((site) => (site ? positionOf(site) : []));
}

export interface LoopPath {
  readonly id: string;
  /** Earth-fixed. */
  readonly points: readonly Vector[];
}

export function loopPathsOf(constellation: Constellation, timeMs: number): LoopPath[] {
  return constellation.loops.map(({ id }) => ({
    id,
    points: pointsOf(traceLoop(constellation, id, timeMs)),
  }));
}

/** Each ground track once, however many satellites and loops share it. */
export function traceTracks(constellation: Constellation, timeMs: number): Flight[] {
  const untilMs = timeMs + constellation.repeatS * SECOND_MS;
  const steps = Math.min(MAX_TRACK_STEPS, Math.ceil(constellation.repeatS / TRACK_STEP_S));
  const traced = new Set<string>();
  for (const { id } of constellation.loops) {
    const passes = constellation.passesOf(id, timeMs, untilMs);
    if (passes[0] && !passes.some(({ satellite }) => traced.has(satellite))) traced.add(passes[0].satellite);
  }
  return [...traced].map((satellite) => trace(constellation, satellite, timeMs, untilMs, steps));
}

/** The longitude for the middle of the map: Greenwich, unless that would cut a loop in two. */
export function centreLongitudeDeg(loops: readonly Loop[]): number {
  const keepsLoopsWhole = (centreDeg: number): boolean =>
    loops.every(
      ({ apexLonDeg }) => Math.abs(wrapLongitudeDeg(apexLonDeg - centreDeg)) <= 180 - EDGE_CLEARANCE_DEG,
    );
  return [0, 10, -10, 20, -20, 30, -30, 45, -45].find(keepsLoopsWhole) ?? 0;
}

/** Splits a trace at the map's edge, opposite `centreDeg`. The pieces' longitudes count from the centre. */
export function cutAtEdge(places: Trace, centreDeg: number): Place[][] {
  const pieces: Place[][] = [];
  let last: Place | undefined;
  for (const place of places) {
    const next = place && { latDeg: place.latDeg, lonDeg: wrapLongitudeDeg(place.lonDeg - centreDeg) };
    if (next && !last) pieces.push([]);
    if (next && last && Math.abs(next.lonDeg - last.lonDeg) > 180) {
      const edgeDeg = 180 * Math.sign(last.lonDeg);
      const share = (edgeDeg - last.lonDeg) / (next.lonDeg + 2 * edgeDeg - last.lonDeg) || 0;
      const latDeg = last.latDeg + share * (next.latDeg - last.latDeg);
      pieces.at(-1)?.push({ latDeg, lonDeg: edgeDeg });
      pieces.push([{ latDeg, lonDeg: -edgeDeg }]);
    }
    if (next) pieces.at(-1)?.push(next);
    last = next;
  }
  return pieces;
}
