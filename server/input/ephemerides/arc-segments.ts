import { indexAt } from "../../../shared/orbit/index-at.ts";
import type { TableSegment } from "../../../shared/orbit/table-segment.ts";
import { smoothSiderealAngleRad, toInertial } from "../../../shared/orbit/teme.ts";
import type { Interval } from "../../../shared/time/interval.ts";
import type { Arc } from "./arcs.ts";
import { type EarthOrientation, orientationAt } from "./earth-orientation.ts";
import { toEarthFixed } from "./frames.ts";
import { withBestInterpolation } from "./interpolation-error.ts";
import { splitAtLeapSeconds, taiMinusUtcMs, utcOfTai } from "./leap-seconds.ts";
import type { Row } from "./table.ts";

function countUpTo(rows: readonly Row[], taiMs: number): number {
  return indexAt(rows, ([rowMs]) => rowMs, taiMs) + 1;
}

/** The part of an arc within an interval of UTC that holds no leap second. */
function segmentOf(
  { table, rows }: Arc,
  span: Interval,
  orientation: EarthOrientation | undefined,
): TableSegment {
  const { frame, segmentFrame, interpolations } = table;
  const points = Math.max(...interpolations.map((choice) => choice.points));
  // Rows from beyond a leap second get the same offset as the rest, so that no polynomial sees a jump.
  const offsetMs = taiMinusUtcMs(span.fromMs);
  const first = Math.max(0, countUpTo(rows, span.fromMs + offsetMs) - points);
  const needed = rows.slice(first, countUpTo(rows, span.toMs + offsetMs) + points);
  const hasVelocities = needed.every(([, , , , , vx]) => !Number.isNaN(vx));
  const timesMs: number[] = [];
  const positionsKm: number[] = [];
  const velocitiesKmS: number[] = [];
  for (const [taiMs, , x, y, z, vx, vy, vz] of needed) {
    const timeMs = taiMs - offsetMs;
    const earthFixed = toEarthFixed(
      { positionKm: { x, y, z }, velocityKmS: { x: vx, y: vy, z: vz } },
      frame,
      orientation ? orientationAt(orientation, taiMs) : { ut1Ms: timeMs, poleXArcsec: 0, poleYArcsec: 0 },
    );
    const { positionKm, velocityKmS } =
      segmentFrame === "teme" ? toInertial(earthFixed, smoothSiderealAngleRad(timeMs)) : earthFixed;
    timesMs.push(timeMs);
    positionsKm.push(positionKm.x, positionKm.y, positionKm.z);
    if (hasVelocities) velocitiesKmS.push(velocityKmS.x, velocityKmS.y, velocityKmS.z);
  }
  const converted = {
    startMs: span.fromMs,
    stopMs: span.toMs,
    frame: segmentFrame,
    timesMs,
    positionsKm,
    ...(hasVelocities && { velocitiesKmS }),
  };
  return withBestInterpolation(converted, interpolations);
}

/** An arc in the product's time and frames: one segment, and one more for each leap second. */
export function segmentsOfArc(arc: Arc, orientation: EarthOrientation | undefined): TableSegment[] {
  return splitAtLeapSeconds({ fromMs: utcOfTai(arc.fromMs), toMs: utcOfTai(arc.toMs) })
    .filter(({ fromMs, toMs }) => toMs > fromMs)
    .map((span) => segmentOf(arc, span, orientation));
}
