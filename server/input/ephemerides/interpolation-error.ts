import { MU_KM3_S2 } from "../../../shared/orbit/earth.ts";
import { interpolate } from "../../../shared/orbit/interpolation.ts";
import type { TableSegment } from "../../../shared/orbit/table-segment.ts";
import { distance } from "../../../shared/orbit/vector.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Interpolation } from "./table.ts";

export interface InterpolationError {
  readonly errorKm: number;
  readonly timeMs: number;
}

/** Below this, more points only magnify the rounding of rows that are written to the millimetre. */
const NEGLIGIBLE_KM = 0.3e-6;
/** An error that falls by less than this lies in the rows, and no polynomial will remove it. */
const WORTHWHILE_SHARE = 0.7;

/** The remainder of the polynomial through all of a segment's rows, for a circular orbit as high as the first. */
function remainderKm({ method, timesMs, positionsKm }: TableSegment, timeMs: number): number {
  const radiusKm = Math.hypot(...positionsKm.slice(0, 3));
  const radPerMs = Math.sqrt(MU_KM3_S2 / radiusKm ** 3) / SECOND_MS;
  const nodesMs = method === "hermite" ? [...timesMs, ...timesMs] : timesMs;
  return nodesMs.reduce((km, nodeMs, at) => (km * radPerMs * Math.abs(timeMs - nodeMs)) / (at + 1), radiusKm);
}

/**
 * Estimates the worst error of a segment's interpolation, midway between its rows: as the difference that two
 * more rows make, or from theory if it has no more. It leaves out `marginSteps` at each end of the rows.
 */
export function worstInterpolationError(segment: TableSegment, marginSteps = 0): InterpolationError {
  const { startMs, stopMs, timesMs, points } = segment;
  const finer = { ...segment, points: points + 2 };
  let worst = { errorKm: 0, timeMs: startMs };
  for (let row = 1 + marginSteps; row < timesMs.length - marginSteps; row++) {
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

/** The rows with the first of `choices`, or with each next one for as long as that is clearly better. */
export function withBestInterpolation(
  rows: Omit<TableSegment, keyof Interpolation>,
  [first, ...others]: readonly [Interpolation, ...Interpolation[]],
): TableSegment {
  const { length } = rows.timesMs;
  const using = ({ method, points }: Interpolation): TableSegment => ({
    ...rows,
    method,
    points: Math.min(points, length),
  });
  // Near the ends the estimate is mostly the rows' rounding, which says nothing of the orbit.
  const margin = Math.max(...others.map(({ points }) => points), 0) / 2;
  const errorKmOf = (segment: TableSegment): number =>
    worstInterpolationError(segment, length > 4 * margin ? Math.ceil(margin) : 0).errorKm;
  let best = using(first);
  let bestKm: number | undefined;
  for (const next of others.map(using)) {
    bestKm ??= errorKmOf(best);
    if (bestKm < NEGLIGIBLE_KM) break;
    const nextKm = errorKmOf(next);
    if (nextKm > bestKm * WORTHWHILE_SHARE) break;
    [best, bestKm] = [next, nextKm];
  }
  return best;
}
