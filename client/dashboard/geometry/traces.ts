import type { Place } from "../../../shared/analysis/ground.ts";
import type { Constellation, Loop } from "../../../shared/orbit/constellation.ts";
import { positionOf, type Site, siteOf, wrapLongitudeDeg } from "../../../shared/orbit/earth.ts";
import { GSO_RADIUS_KM } from "../../../shared/orbit/gso-separation.ts";
import type { Vector } from "../../../shared/orbit/vector.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { shownPass } from "./loop-place.ts";

/** A line on the ground. It is broken wherever a place is undefined. */
export type Trace = readonly (Place | undefined)[];

/** A satellite's path, with its height. */
export type Trajectory = readonly (Site | undefined)[];

const ARC_STEPS = 360;
const LOOP_STEPS = 48;
const TRACK_STEP_S = 300;
const MAX_TRACK_STEPS = 4000;
/** Half of the widest usual loop, and some room. */
const EDGE_CLEARANCE_DEG = 20;

function trace(
  constellation: Constellation,
  satellite: string,
  fromMs: number,
  toMs: number,
  steps: number,
): Trajectory {
  return Array.from({ length: steps + 1 }, (_, step) => {
    const state = constellation.stateOf(satellite, fromMs + ((toMs - fromMs) * step) / steps);
    return state && siteOf(state.positionKm);
  });
}

/** The ground under the pass that is under way in a loop, or else the next. */
export function traceLoop(constellation: Constellation, loop: string, timeMs: number): Trajectory {
  const pass = shownPass(constellation, loop, timeMs);
  return pass ? trace(constellation, pass.satellite, pass.entryMs, pass.exitMs, LOOP_STEPS) : [];
}

export function pointsOf(path: Trajectory): Vector[] {
  return path.flatMap((site) => (site ? positionOf(site) : []));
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
export function traceTracks(constellation: Constellation, timeMs: number): Trajectory[] {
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

/** The GSO arc, as Earth-fixed positions. */
export const GSO_ARC: readonly Vector[] = Array.from({ length: ARC_STEPS + 1 }, (_, step) => {
  const angle = (2 * Math.PI * step) / ARC_STEPS;
  return { x: GSO_RADIUS_KM * Math.cos(angle), y: GSO_RADIUS_KM * Math.sin(angle), z: 0 };
});
