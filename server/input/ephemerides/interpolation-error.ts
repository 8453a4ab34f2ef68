import { MU_KM3_S2 } from "../../../shared/orbit/earth.ts";
import { interpolate } from "../../../shared/orbit/interpolation.ts";
import type { TableSegment } from "../../../shared/orbit/table-segment.ts";
import { distance } from "../../../shared/orbit/vector.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";

export interface InterpolationError {
  readonly errorKm: number;
  readonly timeMs: number;
}

/** The remainder of the polynomial through all of a segment's rows, for a circular orbit as high as the first. */
function remainderKm({ method, timesMs, positionsKm }: TableSegment, timeMs: number): number {
  const radiusKm = Math.hypot(...positionsKm.slice(0, 3));
  const radPerMs = Math.sqrt(MU_KM3_S2 / radiusKm ** 3) / SECOND_MS;
  const nodesMs = method === "hermite" ? [...timesMs, ...timesMs] : timesMs;
  return nodesMs.reduce((km, nodeMs, at) => (km * radPerMs * Math.abs(timeMs - nodeMs)) / (at + 1), radiusKm);
}

/**
 * Estimates the worst error of a segment's interpolation, midway between its rows: as the difference that two
 * more rows make, or from theory if it has no more.
 */
export function worstInterpolationError(segment: TableSegment): InterpolationError {
  const { startMs, stopMs, timesMs, points } = segment;
  const finer = { ...segment, points: points + 2 };
  let worst = { errorKm: 0, timeMs: startMs };
  for (let row = 1; row < timesMs.length; row++) {
    const fromMs = Math.max(startMs, timesMs[row - 1] ?? 0);
    const toMs = Math.min(stopMs, timesMs[row] ?? 0);
    if (toMs <= fromMs) continue;
    const timeMs = (fromMs + toMs) / 2;
    const errorKm =
      timesMs.length > points
        ? distance(interpolate(segment, timeMs).positionKm, interpolate(finer, timeMs).positionKm)
        : remainderKm(segment, timeMs);
    if (errorKm > worst.errorKm) worst = { errorKm, timeMs };
  }
  return worst;
}
