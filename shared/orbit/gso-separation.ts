import { EARTH_RATE_RAD_S, EQUATORIAL_RADIUS_KM, MU_KM3_S2 } from "./earth.ts";
import { RAD_PER_DEG, type Vector } from "./vector.ts";

export const GSO_RADIUS_KM = Math.cbrt(MU_KM3_S2 / EARTH_RATE_RAD_S ** 2);
const GSO_HORIZON_RAD = Math.acos(EQUATORIAL_RADIUS_KM / GSO_RADIUS_KM);

/**
 * The smallest angle between a satellite and the visible GSO arc, over all places that see the satellite.
 *
 * The worst point of the arc lies on the satellite's meridian. The worst place lies at the edge of the area
 * that sees both: either in the plane of that meridian, or where both are on the horizon.
 */
export function worstGsoSeparationDeg({ x, y, z }: Vector): number {
  const [acrossKm, upKm] = [Math.sqrt(x * x + y * y), Math.abs(z)];
  const radiusKm = Math.sqrt(acrossKm * acrossKm + upKm * upKm);
  const lat = Math.atan2(upKm, acrossKm);
  const horizon = Math.acos(Math.min(1, EQUATORIAL_RADIUS_KM / radiusKm));
  const edges = [Math.max(lat - horizon, -GSO_HORIZON_RAD), Math.min(lat + horizon, GSO_HORIZON_RAD)];
  const [south = 0, north = 0] = edges;
  if (south > north) return 180;

  const angles = edges.map((placeLat) => {
    const placeX = EQUATORIAL_RADIUS_KM * Math.cos(placeLat);
    const placeZ = EQUATORIAL_RADIUS_KM * Math.sin(placeLat);
    return Math.atan2(upKm - placeZ, acrossKm - placeX) - Math.atan2(-placeZ, GSO_RADIUS_KM - placeX);
  });
  const [fromSouth = 0, fromNorth = 0] = angles;
  // The two swap sides, so some place between the edges has them in line.
  if (fromSouth * fromNorth <= 0) return 0;
  let angle = Math.min(Math.abs(fromSouth), Math.abs(fromNorth));
  if (lat >= Math.abs(horizon - GSO_HORIZON_RAD)) {
    const satelliteKm = radiusKm * Math.sin(horizon);
    const arcKm = GSO_RADIUS_KM * Math.sin(GSO_HORIZON_RAD);
    const apartKm2 = (acrossKm - GSO_RADIUS_KM) ** 2 + upKm ** 2;
    const cosine = (satelliteKm ** 2 + arcKm ** 2 - apartKm2) / (2 * satelliteKm * arcKm);
    angle = Math.min(angle, Math.acos(Math.min(1, cosine)));
  }
  return angle / RAD_PER_DEG;
}
