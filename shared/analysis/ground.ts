import type { Ramp } from "../orbit/deepest-gap.ts";
import { EQUATORIAL_RADIUS_KM, FLATTENING } from "../orbit/earth.ts";
import { length, RAD_PER_DEG, scale, subtract, type Vector } from "../orbit/vector.ts";

/** A point on the Earth. */
export interface Place {
  readonly latDeg: number;
  readonly lonDeg: number;
}

/** A point on the ground with its zenith, which is all that an elevation depends on. */
export interface GroundPoint {
  readonly positionKm: Vector;
  readonly up: Vector;
}

/** The latitude and longitude of a direction. That of a zenith on WGS-84 is geodetic. */
export function placeOf({ x, y, z }: Vector): Place {
  return { latDeg: Math.atan2(z, Math.hypot(x, y)) / RAD_PER_DEG, lonDeg: Math.atan2(y, x) / RAD_PER_DEG };
}

export function zenithOf({ latDeg, lonDeg }: Place): Vector {
  const [lat, lon] = [latDeg * RAD_PER_DEG, lonDeg * RAD_PER_DEG];
  return { x: Math.cos(lat) * Math.cos(lon), y: Math.cos(lat) * Math.sin(lon), z: Math.sin(lat) };
}

/** The point of WGS-84 that has this zenith. */
export function groundPointUnder(up: Vector): GroundPoint {
  const squash = (1 - FLATTENING) ** 2;
  const normalKm = EQUATORIAL_RADIUS_KM / Math.sqrt(1 - (1 - squash) * up.z * up.z);
  return { up, positionKm: { x: normalKm * up.x, y: normalKm * up.y, z: normalKm * squash * up.z } };
}

/** The sine of a point's elevation. */
export function elevationSine({ positionKm, up }: GroundPoint, pointKm: Vector): number {
  const x = pointKm.x - positionKm.x;
  const y = pointKm.y - positionKm.y;
  const z = pointKm.z - positionKm.z;
  return (x * up.x + y * up.y + z * up.z) / Math.sqrt(x * x + y * y + z * z);
}

export function degreesOfSine(sine: number): number {
  return Math.asin(Math.max(-1, Math.min(1, sine))) / RAD_PER_DEG;
}

/** The elevation of the lowest point, or −90° if there are none. */
export function lowestElevationDeg(ground: GroundPoint, pointsKm: readonly Vector[]): number {
  let lowest = pointsKm.length > 0 ? 1 : -1;
  for (const point of pointsKm) lowest = Math.min(lowest, elevationSine(ground, point));
  return degreesOfSine(lowest);
}

/**
 * A satellite's footprint on a sphere, as a ramp over zeniths: zero where the satellite is at `elevationDeg`,
 * and near there about the radians by which it is higher.
 */
export function footprintOf(pointKm: Vector, elevationDeg: number, sphereKm: number): Ramp {
  const radiusKm = length(pointKm);
  const elevation = elevationDeg * RAD_PER_DEG;
  const reach = Math.acos(Math.min(1, (sphereKm / radiusKm) * Math.cos(elevation))) - elevation;
  const steepness = 1 / Math.max(Math.sin(reach), 0.01);
  return { slope: scale(pointKm, steepness / radiusKm), offset: steepness * Math.cos(reach) };
}

/** `footprintOf` on WGS-84. It uses the sphere that touches at `near`, so it is exact there and close elsewhere. */
export function footprintNear(near: GroundPoint, pointKm: Vector, elevationDeg: number): Ramp {
  const centreKm = subtract(near.positionKm, scale(near.up, EQUATORIAL_RADIUS_KM));
  return footprintOf(subtract(pointKm, centreKm), elevationDeg, EQUATORIAL_RADIUS_KM);
}
