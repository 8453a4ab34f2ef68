import { separationDeg } from "../../../shared/orbit/antenna-beam.ts";
import type { Direction } from "../../../shared/orbit/look.ts";
import { RAD_PER_DEG } from "../../../shared/orbit/vector.ts";

/** The angles of a mount's two axes. Unlike a direction's, they can lie past 360° and past the zenith. */
export type Pose = Direction;

export interface MountLimits {
  readonly minAzimuthDeg: number;
  readonly maxAzimuthDeg: number;
  readonly minElevationDeg: number;
  readonly maxElevationDeg: number;
}

const EXACT_DEG = 1e-6;
/** Within this of the zenith, azimuth matters so little that every one of a grid is worth trying. */
const ZENITH_ZONE_DEG = 2;
const ZENITH_GRID_DEG = 5;

const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

/** Such a mount keeps its antenna at one elevation, which is taken to have a beam that is tall enough. */
export function isAzimuthOnly({ minElevationDeg, maxElevationDeg }: MountLimits): boolean {
  return minElevationDeg === maxElevationDeg;
}

/** Where a mount must point to be on a satellite. */
export function aimFor(direction: Direction, limits: MountLimits): Direction {
  return isAzimuthOnly(limits) ? { ...direction, elevationDeg: limits.minElevationDeg } : direction;
}

/** The axes turn at the same time, so the longer way counts. */
export function travelDeg(from: Pose, to: Pose): number {
  return Math.max(Math.abs(to.azimuthDeg - from.azimuthDeg), Math.abs(to.elevationDeg - from.elevationDeg));
}

/** Turns each axis towards `to`, by at most `reachDeg`. */
export function approach(from: Pose, to: Pose, reachDeg: number): Pose {
  return {
    azimuthDeg: clamp(to.azimuthDeg, from.azimuthDeg - reachDeg, from.azimuthDeg + reachDeg),
    elevationDeg: clamp(to.elevationDeg, from.elevationDeg - reachDeg, from.elevationDeg + reachDeg),
  };
}

export function between(from: Pose, to: Pose, share: number): Pose {
  return {
    azimuthDeg: from.azimuthDeg + share * (to.azimuthDeg - from.azimuthDeg),
    elevationDeg: from.elevationDeg + share * (to.elevationDeg - from.elevationDeg),
  };
}

/** For each azimuth of a grid, the elevation that comes nearest to a direction close to the zenith. */
function zenithPoses({ azimuthDeg, elevationDeg }: Direction, limits: MountLimits): Pose[] {
  const poses: Pose[] = [];
  for (let gridDeg = limits.minAzimuthDeg; gridDeg <= limits.maxAzimuthDeg; gridDeg += ZENITH_GRID_DEG) {
    const nearestDeg = 90 - (90 - elevationDeg) * Math.cos((azimuthDeg - gridDeg) * RAD_PER_DEG);
    poses.push({
      azimuthDeg: gridDeg,
      elevationDeg: clamp(nearestDeg, limits.minElevationDeg, limits.maxElevationDeg),
    });
  }
  return poses;
}

/**
 * The poses within the limits that point in a direction, on any turn of the cable and flipped over the zenith
 * or not, each with its error. One counts if it misses by at most `slackDeg` more than the best.
 */
export function posesFor(
  direction: Direction,
  limits: MountLimits,
  slackDeg: number,
): { pose: Pose; errorDeg: number }[] {
  const { minAzimuthDeg, maxAzimuthDeg, minElevationDeg, maxElevationDeg } = limits;
  const flipped = { azimuthDeg: direction.azimuthDeg + 180, elevationDeg: 180 - direction.elevationDeg };
  const poses = direction.elevationDeg > 90 - ZENITH_ZONE_DEG ? zenithPoses(direction, limits) : [];
  for (const way of maxElevationDeg > 90 ? [direction, flipped] : [direction]) {
    const lowestDeg = way.azimuthDeg + 360 * Math.floor((minAzimuthDeg - way.azimuthDeg) / 360);
    for (let azimuthDeg = lowestDeg; azimuthDeg < maxAzimuthDeg + 360; azimuthDeg += 360) {
      poses.push({
        azimuthDeg: clamp(azimuthDeg, minAzimuthDeg, maxAzimuthDeg),
        elevationDeg: clamp(way.elevationDeg, minElevationDeg, maxElevationDeg),
      });
    }
  }
  const options = poses.map((pose) => ({ pose, errorDeg: separationDeg(pose, direction) }));
  const leastDeg = Math.min(...options.map(({ errorDeg }) => errorDeg));
  return options.filter(({ errorDeg }) => errorDeg <= leastDeg + slackDeg + EXACT_DEG);
}

/** Where a pose points, with azimuth in [0°, 360°) and elevation up to 90°. */
export function directionOfPose({ azimuthDeg, elevationDeg }: Pose): Direction {
  const flipped = elevationDeg > 90;
  return {
    azimuthDeg: (((azimuthDeg + (flipped ? 180 : 0)) % 360) + 360) % 360,
    elevationDeg: flipped ? 180 - elevationDeg : elevationDeg,
  };
}
