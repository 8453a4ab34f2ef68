import { RAD_PER_DEG, type Vector } from "./vector.ts";

// WGS-84 (NIMA TR8350.2).
export const EQUATORIAL_RADIUS_KM = 6378.137;
export const FLATTENING = 1 / 298.257223563;
export const MU_KM3_S2 = 398600.4418;

export const SIDEREAL_DAY_S = 86164.0905;
export const EARTH_RATE_RAD_S = (2 * Math.PI) / SIDEREAL_DAY_S;
export const LIGHT_SPEED_KM_S = 299792.458;
/** The sphere of Meyerhoff's paper, from which its altitudes and coverage figures are measured. */
export const PAPER_RADIUS_KM = 6380;

const ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);

/** A place on WGS-84, with geodetic latitude. */
export interface Site {
  readonly latDeg: number;
  readonly lonDeg: number;
  readonly altM: number;
}

/** Kepler's third law. */
export function semiMajorAxisKmOf(periodS: number): number {
  return Math.cbrt(MU_KM3_S2 * (periodS / (2 * Math.PI)) ** 2);
}

/** Brings a longitude into (−180°, 180°]. */
export function wrapLongitudeDeg(lonDeg: number): number {
  return lonDeg - 360 * Math.ceil((lonDeg - 180) / 360);
}

function primeVerticalKm(sinLat: number): number {
  return EQUATORIAL_RADIUS_KM / Math.sqrt(1 - ECCENTRICITY_SQUARED * sinLat * sinLat);
}

/** A site's Earth-fixed position in km. */
export function positionOf(site: Site): Vector {
  const lat = site.latDeg * RAD_PER_DEG;
  const lon = site.lonDeg * RAD_PER_DEG;
  const normalKm = primeVerticalKm(Math.sin(lat));
  const altKm = site.altM / 1000;
  return {
    x: (normalKm + altKm) * Math.cos(lat) * Math.cos(lon),
    y: (normalKm + altKm) * Math.cos(lat) * Math.sin(lon),
    z: (normalKm * (1 - ECCENTRICITY_SQUARED) + altKm) * Math.sin(lat),
  };
}

/** How far a position lies above the point at which its normal to WGS-84 meets the Earth's axis. */
function riseKmOf(axisKm2: number, z: number): number {
  let riseKm = z;
  // Each round gains more than two digits, anywhere from the ground up.
  for (let round = 0; round < 5; round++) {
    const sinLat = riseKm / Math.sqrt(axisKm2 + riseKm * riseKm) || 0;
    riseKm = z + ECCENTRICITY_SQUARED * primeVerticalKm(sinLat) * sinLat;
  }
  return riseKm;
}

/** The sine of the geodetic latitude of an Earth-fixed position in km. */
export function sinLatitudeOf({ x, y, z }: Vector): number {
  const axisKm2 = x * x + y * y;
  const riseKm = riseKmOf(axisKm2, z);
  return riseKm / Math.sqrt(axisKm2 + riseKm * riseKm);
}

/** The geodetic latitude, longitude and height of an Earth-fixed position in km. */
export function siteOf({ x, y, z }: Vector): Site {
  const axisKm = Math.hypot(x, y);
  const lat = Math.atan2(riseKmOf(axisKm * axisKm, z), axisKm);
  const surfaceKm = EQUATORIAL_RADIUS_KM ** 2 / primeVerticalKm(Math.sin(lat));
  return {
    latDeg: lat / RAD_PER_DEG,
    lonDeg: Math.atan2(y, x) / RAD_PER_DEG,
    altM: (axisKm * Math.cos(lat) + z * Math.sin(lat) - surfaceKm) * 1000,
  };
}
