import type { Interval } from "../time/interval.ts";
import { SECOND_MS } from "../time/units.ts";
import { MU_KM3_S2 } from "./earth.ts";
import { clipped } from "./excerpt.ts";
import { stateInSegment, type TableSegment } from "./table-segment.ts";
import { siderealAngleRad, toInertial } from "./teme.ts";
import { distance, length } from "./vector.ts";

const TOLERANCE_KM = 0.001;
const POINTS = 10;
/** The steps that are tried, as the angle that a circular orbit at the satellite's height would turn through. */
const STEPS_RAD = [0.25, 0.125, 0.06, 0.03];
const MILLIMETRES_PER_KM = 1e6;

function resampled(segment: TableSegment, { fromMs, toMs }: Interval, stepRad: number): TableSegment {
  const marchedMs = [fromMs];
  for (let timeMs = fromMs; timeMs < toMs; marchedMs.push(timeMs)) {
    const radiusKm = length(stateInSegment(segment, timeMs).positionKm);
    const orbitalMs = stepRad * Math.sqrt(radiusKm ** 3 / MU_KM3_S2) * SECOND_MS;
    timeMs += Math.min(Math.max(orbitalMs, SECOND_MS), (toMs - fromMs) / POINTS);
  }
  // The last step went past the end. Shrinking all steps alike avoids a short one, which would upset the polynomial.
  const shrink = (toMs - fromMs) / ((marchedMs.at(-1) ?? toMs) - fromMs) || 0;
  const timesMs = [...new Set(marchedMs.map((timeMs) => Math.round(fromMs + (timeMs - fromMs) * shrink)))];
  const positionsKm = timesMs.flatMap((timeMs) => {
    const { x, y, z } = toInertial(stateInSegment(segment, timeMs), siderealAngleRad(timeMs)).positionKm;
    return [x, y, z].map((km) => Math.round(km * MILLIMETRES_PER_KM) / MILLIMETRES_PER_KM);
  });
  const points = Math.min(POINTS, timesMs.length);
  return { startMs: fromMs, stopMs: toMs, frame: "teme", method: "lagrange", points, timesMs, positionsKm };
}

function agrees(thinned: TableSegment, segment: TableSegment): boolean {
  return thinned.timesMs.slice(1).every((timeMs, index) => {
    const middleMs = (timeMs + (thinned.timesMs[index] ?? timeMs)) / 2;
    const offKm = distance(
      stateInSegment(thinned, middleMs).positionKm,
      stateInSegment(segment, middleMs).positionKm,
    );
    return offKm <= TOLERANCE_KM;
  });
}

/**
 * The part of a segment that lies within a span, in as few rows as stay within a metre of it. A table that is not
 * that smooth, such as one with linear interpolation, is followed as closely as the finest step does.
 */
export function thinSegment(segment: TableSegment, within: Interval): TableSegment | undefined {
  const span = clipped({ fromMs: Math.ceil(segment.startMs), toMs: Math.floor(segment.stopMs) }, within);
  if (span.toMs <= span.fromMs) return undefined;
  let thinned: TableSegment | undefined;
  for (const stepRad of STEPS_RAD) {
    thinned = resampled(segment, span, stepRad);
    if (agrees(thinned, segment)) break;
  }
  return thinned;
}
