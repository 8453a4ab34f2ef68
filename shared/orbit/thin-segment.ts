import { clipped, type Interval } from "../time/interval.ts";
import { SECOND_MS } from "../time/units.ts";
import { MU_KM3_S2 } from "./earth.ts";
import { rowAt } from "./interpolation.ts";
import { stateInSegment, type TableSegment } from "./table-segment.ts";
import { smoothSiderealAngleRad, toInertial } from "./teme.ts";
import { distance, length } from "./vector.ts";

const TOLERANCE_KM = 0.001;
const POINTS = 8;
/** The first step that is tried, as the angle that a circular orbit at the satellite's height would turn through. */
const STEP_RAD = 0.2;
/** How often a step is halved at most. */
const HALVINGS = 4;
const MILLIMETRES_PER_KM = 1e6;

/** Whole milliseconds from one end of a span to the other, closer together where the satellite is low. */
function orbitalTimesMs(segment: TableSegment, { fromMs, toMs }: Interval): number[] {
  const marchedMs = [fromMs];
  for (let timeMs = fromMs; timeMs < toMs; marchedMs.push(timeMs)) {
    const radiusKm = length(stateInSegment(segment, timeMs).positionKm);
    const orbitalMs = STEP_RAD * Math.sqrt(radiusKm ** 3 / MU_KM3_S2) * SECOND_MS;
    timeMs += Math.min(Math.max(orbitalMs, SECOND_MS), (toMs - fromMs) / POINTS);
  }
  // The last step went past the end. Shrinking all steps alike avoids a short one, which would upset the polynomial.
  const shrink = (toMs - fromMs) / ((marchedMs.at(-1) ?? toMs) - fromMs);
  return [...new Set(marchedMs.map((timeMs) => Math.round(fromMs + (timeMs - fromMs) * shrink)))];
}

function sampled(segment: TableSegment, timesMs: number[], { fromMs, toMs }: Interval): TableSegment {
  const positionsKm = timesMs.flatMap((timeMs) => {
    const { x, y, z } = toInertial(
      stateInSegment(segment, timeMs),
      smoothSiderealAngleRad(timeMs),
    ).positionKm;
    return [x, y, z].map((km) => Math.round(km * MILLIMETRES_PER_KM) / MILLIMETRES_PER_KM);
  });
  const points = Math.min(POINTS, timesMs.length);
  return { startMs: fromMs, stopMs: toMs, frame: "teme", method: "lagrange", points, timesMs, positionsKm };
}

/** The segment's own rows for a span, with those around it that the interpolation needs. */
function ownRows(segment: TableSegment, { fromMs, toMs }: Interval): TableSegment {
  const { timesMs, positionsKm, velocitiesKmS, points } = segment;
  const first = Math.max(0, rowAt(timesMs, fromMs) - points);
  const end = rowAt(timesMs, toMs) + points + 1;
  return {
    ...segment,
    startMs: fromMs,
    stopMs: toMs,
    timesMs: timesMs.slice(first, end),
    positionsKm: positionsKm.slice(3 * first, 3 * end),
    ...(velocitiesKmS && { velocitiesKmS: velocitiesKmS.slice(3 * first, 3 * end) }),
  };
}

/** The middles of those steps in which the thinned segment strays from the whole one. */
function strayTimesMs(thinned: TableSegment, segment: TableSegment): number[] {
  return thinned.timesMs
    .slice(1)
    .map((timeMs, index) => Math.round((timeMs + (thinned.timesMs[index] ?? timeMs)) / 2))
    .filter((timeMs) => {
      const offKm = distance(
        stateInSegment(thinned, timeMs).positionKm,
        stateInSegment(segment, timeMs).positionKm,
      );
      return !(offKm <= TOLERANCE_KM);
    });
}

/**
 * The part of a segment that lies within a span, in as few rows as stay within about a metre of it. A table that is
 * not that smooth, such as one with linear interpolation, is followed as closely as the finest step does, or given
 * in its own rows if those take less room.
 */
export function thinSegment(segment: TableSegment, within: Interval): TableSegment | undefined {
  const span = clipped({ fromMs: Math.ceil(segment.startMs), toMs: Math.floor(segment.stopMs) }, within);
  if (span.toMs <= span.fromMs) return undefined;
  let thinned = sampled(segment, orbitalTimesMs(segment, span), span);
  for (let halving = 0; halving < HALVINGS; halving++) {
    const straysMs = strayTimesMs(thinned, segment);
    if (straysMs.length === 0) break;
    thinned = sampled(
      segment,
      [...new Set([...thinned.timesMs, ...straysMs])].sort((a, b) => a - b),
      span,
    );
  }
  const own = ownRows(segment, span);
  return own.timesMs.length * (own.velocitiesKmS ? 2 : 1) <= thinned.timesMs.length ? own : thinned;
}
