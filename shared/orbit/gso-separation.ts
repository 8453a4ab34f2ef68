import { EARTH_RATE_RAD_S, EQUATORIAL_RADIUS_KM, MU_KM3_S2 } from "./earth.ts";
import { angleDeg, length, RAD_PER_DEG, type Vector } from "./vector.ts";

export const GSO_RADIUS_KM = Math.cbrt(MU_KM3_S2 / EARTH_RATE_RAD_S ** 2);

/**
 * The smallest angle between two points, over all places on a sphere that see both, or 180° if none does. The
 * first is at `baseKm` from the centre; the second at `radiusKm`, and `apart` radians from the first.
 *
 * The worst place lies at the edge of the area that sees both: either in their plane, or where both are on
 * the horizon.
 */
function smallestAngleDeg(baseKm: number, radiusKm: number, apart: number): number {
  const [acrossKm, upKm] = [radiusKm * Math.cos(apart), radiusKm * Math.sin(apart)];
  const baseHorizon = Math.acos(Math.min(1, EQUATORIAL_RADIUS_KM / baseKm));
  const horizon = Math.acos(Math.min(1, EQUATORIAL_RADIUS_KM / radiusKm));
  const edges = [Math.max(apart - horizon, -baseHorizon), Math.min(apart + horizon, baseHorizon)];
  const [first = 0, last = 0] = edges;
  if (first > last) return 180;

  const angles = edges.map((place) => {
    // Measured from the place's zenith, where an angle above the horizon cannot wrap.
    const fromZenith = (pointKm: number, arc: number): number =>
      Math.atan2(pointKm * Math.sin(arc), pointKm * Math.cos(arc) - EQUATORIAL_RADIUS_KM);
    return fromZenith(radiusKm, apart - place) - fromZenith(baseKm, -place);
  });
  const [fromFirst = 0, fromLast = 0] = angles;
  // The two swap sides, so some place between the edges has them in line.
  if (fromFirst * fromLast <= 0) return 0;
  let angle = Math.min(Math.abs(fromFirst), Math.abs(fromLast));
  if (apart >= Math.abs(horizon - baseHorizon)) {
    const rangeKm = radiusKm * Math.sin(horizon);
    const baseRangeKm = baseKm * Math.sin(baseHorizon);
    const apartKm2 = (acrossKm - baseKm) ** 2 + upKm ** 2;
    const cosine = (rangeKm ** 2 + baseRangeKm ** 2 - apartKm2) / (2 * rangeKm * baseRangeKm);
    angle = Math.min(angle, Math.acos(Math.max(-1, Math.min(1, cosine))));
  }
  return angle / RAD_PER_DEG;
}

/** The smallest angle between two satellites, over all places that see both. It is 180° if none does. */
export function worstSeparationDeg(a: Vector, b: Vector): number {
  return smallestAngleDeg(length(a), length(b), angleDeg(a, b) * RAD_PER_DEG);
}

/**
 * The smallest angle between a satellite and the visible GSO arc, over all places that see the satellite. The
 * worst point of the arc lies on the satellite's meridian.
 */
export function worstGsoSeparationDeg(positionKm: Vector): number {
  const { x, y, z } = positionKm;
  const lat = Math.atan2(Math.abs(z), Math.sqrt(x * x + y * y));
  return smallestAngleDeg(GSO_RADIUS_KM, length(positionKm), lat);
}
