import { z } from "zod";
import { indexAt } from "./index-at.ts";
import type { Direction } from "./look.ts";
import { RAD_PER_DEG } from "./vector.ts";

/** A point at each tenth of a degree, with a vertical step at every one. */
export const MAX_HORIZON_POINTS = 7200;

export const horizonPointShape = {
  azimuthDeg: z.number().min(0).max(360).describe("Clockwise from true north."),
  elevationDeg: z.number().min(-90).max(90),
};

/** The points of a skyline in order of azimuth. Two at one azimuth are a vertical step. */
export const horizonSchema = z
  .array(z.object(horizonPointShape))
  .min(1)
  .max(MAX_HORIZON_POINTS)
  .refine(
    (points) => points.every(({ azimuthDeg }, at) => azimuthDeg >= (points[at - 1]?.azimuthDeg ?? 0)),
    "must be in order of azimuth.",
  )
  .describe("The skyline, in order of azimuth. It runs straight from point to point, and on round north.");
export type Horizon = z.infer<typeof horizonSchema>;

/** The part of a site's sky that is too low to use. */
export interface ElevationMask {
  readonly minElevationDeg: number;
  readonly horizon?: Horizon | undefined;
}

/** What a site may say of its own mask. */
export interface MaskSettings {
  readonly minElevationDeg?: number | undefined;
  readonly horizon?: Horizon | undefined;
}

const FINEST_MARGIN_DEG = 0.001;

export function maskOf({ minElevationDeg, horizon }: MaskSettings, defaultDeg: number): ElevationMask {
  return { minElevationDeg: minElevationDeg ?? defaultDeg, horizon };
}

/** An index beyond either end of the list goes on round the compass. */
function pointOf(horizon: Horizon, index: number): Direction {
  const turns = Math.floor(index / horizon.length);
  const { azimuthDeg, elevationDeg } = horizon[index - turns * horizon.length] as Direction;
  return { azimuthDeg: azimuthDeg + 360 * turns, elevationDeg };
}

/** The index, as `pointOf` takes it, of the first point beyond an azimuth. */
function indexAfter(horizon: Horizon, azimuthDeg: number): number {
  const turns = Math.floor(azimuthDeg / 360);
  return indexAt(horizon, (point) => point.azimuthDeg, azimuthDeg - 360 * turns) + 1 + turns * horizon.length;
}

function skylineDegAt(horizon: Horizon, azimuthDeg: number): number {
  const index = indexAfter(horizon, azimuthDeg);
  const [before, after] = [pointOf(horizon, index - 1), pointOf(horizon, index)];
  // Rounding can put an azimuth a hair before north on a step that has no width.
  const share = (azimuthDeg - before.azimuthDeg) / (after.azimuthDeg - before.azimuthDeg || Infinity);
  return before.elevationDeg + share * (after.elevationDeg - before.elevationDeg);
}

/** The lowest usable elevation at an azimuth: the higher of the skyline and the minimum elevation. */
export function maskDegAt({ minElevationDeg, horizon }: ElevationMask, azimuthDeg: number): number {
  return horizon ? Math.max(minElevationDeg, skylineDegAt(horizon, azimuthDeg)) : minElevationDeg;
}

export function clearsMask(mask: ElevationMask, { azimuthDeg, elevationDeg }: Direction): boolean {
  return elevationDeg >= maskDegAt(mask, azimuthDeg);
}

/** Whether a direction is high enough for the minimum elevation, but the skyline hides it. */
export function isBehindHorizon(mask: ElevationMask, direction: Direction): boolean {
  return direction.elevationDeg >= mask.minElevationDeg && !clearsMask(mask, direction);
}

/** The lowest and the highest that a skyline is between two azimuths. */
function skylineRangeDeg(horizon: Horizon, fromDeg: number, toDeg: number): [number, number] {
  const ends = [skylineDegAt(horizon, fromDeg), skylineDegAt(horizon, toDeg)];
  let [lowDeg, highDeg] = [Math.min(...ends), Math.max(...ends)];
  for (let index = indexAfter(horizon, fromDeg), end = indexAfter(horizon, toDeg); index < end; index++) {
    const { elevationDeg } = pointOf(horizon, index);
    lowDeg = Math.min(lowDeg, elevationDeg);
    highDeg = Math.max(highDeg, elevationDeg);
  }
  return [lowDeg, highDeg];
}

/**
 * An angle by which a direction can move, whichever way, and stay on its side of the mask. Beside a wall that
 * is far less than its height above the ground, so a search that steps by this cannot pass over the wall.
 */
export function maskMarginDeg(mask: ElevationMask, { azimuthDeg, elevationDeg }: Direction): number {
  const { minElevationDeg, horizon } = mask;
  const aboveDeg = elevationDeg - maskDegAt(mask, azimuthDeg);
  if (!horizon) return Math.abs(aboveDeg);
  for (let radiusDeg = Math.abs(aboveDeg); radiusDeg > FINEST_MARGIN_DEG; radiusDeg /= 2) {
    const sine = Math.sin(Math.min(radiusDeg, 90) * RAD_PER_DEG) / Math.cos(elevationDeg * RAD_PER_DEG);
    const asideDeg = sine < 1 ? Math.asin(sine) / RAD_PER_DEG : 180;
    const [lowDeg, highDeg] = skylineRangeDeg(horizon, azimuthDeg - asideDeg, azimuthDeg + asideDeg);
    const roomDeg =
      aboveDeg >= 0
        ? elevationDeg - Math.max(minElevationDeg, highDeg)
        : Math.max(minElevationDeg, lowDeg) - elevationDeg;
    if (roomDeg >= radiusDeg / 2) return Math.min(roomDeg, radiusDeg);
  }
  return 0;
}

/** The edge of a mask all round the compass, with every corner of its skyline and a point at each degree. */
export function maskOutline(mask: ElevationMask): Direction[] {
  const corners = (mask.horizon ?? []).map(({ azimuthDeg, elevationDeg }) => ({
    azimuthDeg,
    elevationDeg: Math.max(elevationDeg, mask.minElevationDeg),
  }));
  const taken = new Set(corners.map(({ azimuthDeg }) => azimuthDeg));
  const between = Array.from({ length: 360 }, (_, azimuthDeg) => azimuthDeg)
    .filter((azimuthDeg) => !taken.has(azimuthDeg))
    .map((azimuthDeg) => ({ azimuthDeg, elevationDeg: maskDegAt(mask, azimuthDeg) }));
  return [...corners, ...between].sort((a, b) => a.azimuthDeg - b.azimuthDeg);
}
