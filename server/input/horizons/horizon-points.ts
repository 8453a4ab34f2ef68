import { InputError } from "../../../shared/errors/input-error.ts";
import { type Horizon, MAX_HORIZON_POINTS } from "../../../shared/orbit/horizon.ts";
import type { Direction } from "../../../shared/orbit/look.ts";

export const TOO_MANY_POINTS = `a horizon may have ${MAX_HORIZON_POINTS} points, and this has more. Use fewer.`;

/** Every dashboard gets all the horizons in one message. */
const MAX_POINTS_IN_ALL = 200_000;

/** Takes each station's horizon in turn, and throws an InputError at the one that is too much. */
export function horizonCounter(): (horizon: Horizon | undefined, place: string) => void {
  let points = 0;
  return (horizon, place) => {
    points += horizon?.length ?? 0;
    if (points <= MAX_POINTS_IN_ALL) return;
    throw new InputError(
      `${place}: the stations' horizons have more than ${MAX_POINTS_IN_ALL} points in all. Use fewer.`,
    );
  };
}

/** Throws an InputError unless the two angles are a direction in the sky. */
export function horizonPointOf(azimuthDeg: number, elevationDeg: number): Direction {
  if (!(azimuthDeg >= 0 && azimuthDeg <= 360)) {
    throw new InputError(
      `the azimuth ${azimuthDeg} is not from 0 to 360. Count clockwise from north, in degrees.`,
    );
  }
  if (!(Math.abs(elevationDeg) <= 90)) {
    throw new InputError(`the elevation ${elevationDeg} is not from -90 to 90. Does the azimuth come first?`);
  }
  return { azimuthDeg: azimuthDeg + 0, elevationDeg: elevationDeg + 0 };
}

/** The same points from north on, if they go clockwise round the compass at most once. */
function fromNorth(points: readonly Direction[]): Horizon | undefined {
  const falls = (list: readonly Direction[]): number =>
    list.findIndex(({ azimuthDeg }, at) => azimuthDeg < (list[at - 1]?.azimuthDeg ?? 0));
  const start = Math.max(0, falls(points));
  const turned = [...points.slice(start), ...points.slice(0, start)];
  return falls(turned) < 0 ? turned : undefined;
}

/** The horizon of points that were listed from any azimuth on, either way round, or in no order. */
export function horizonFrom(points: readonly Direction[]): Horizon {
  if (points.length > MAX_HORIZON_POINTS) throw new InputError(TOO_MANY_POINTS);
  // The order of two points at one azimuth says which side of the step is the higher, and sorting would lose that.
  const inTurn = fromNorth(points) ?? fromNorth(points.toReversed());
  if (inTurn) return inTurn;
  const sorted = points.toSorted((a, b) => a.azimuthDeg - b.azimuthDeg);
  const step = sorted.find(
    ({ azimuthDeg, elevationDeg }, at) =>
      azimuthDeg === sorted[at - 1]?.azimuthDeg && elevationDeg !== sorted[at - 1]?.elevationDeg,
  );
  if (!step) return sorted;
  throw new InputError(
    `the azimuth ${step.azimuthDeg} has two elevations, and the points are in no order. List them clockwise.`,
  );
}
