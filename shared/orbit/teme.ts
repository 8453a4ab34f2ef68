import { gstime } from "satellite.js";
import { DAY_MS, SECOND_MS } from "../time/units.ts";
import { EARTH_RATE_RAD_S } from "./earth.ts";
import { inertialVelocityKmS, type State } from "./states.ts";
import type { Vector } from "./vector.ts";

const JULIAN_DATE_OF_1970 = 2440587.5;
export const J2000_MS = Date.UTC(2000, 0, 1, 12);
const CENTURY_MS = 36_525 * DAY_MS;

/** How far the Earth has turned from TEME, SGP4's frame: Greenwich mean sidereal time, with UT1 as UTC. */
export function siderealAngleRad(timeMs: number): number {
  return gstime(timeMs / DAY_MS + JULIAN_DATE_OF_1970);
}

function turned({ x, y, z }: Vector, cos: number, sin: number): Vector {
  return { x: cos * x - sin * y, y: sin * x + cos * y, z };
}

/**
 * Greenwich mean sidereal time (IAU 1982; Aoki et al. 1982, equation 14). It is the angle of `siderealAngleRad`,
 * without that function's rounding of the time to 40 µs, which would shake a high orbit's rows by 6 cm.
 */
export function smoothSiderealAngleRad(timeMs: number): number {
  const sinceMs = timeMs - J2000_MS;
  const centuries = sinceMs / CENTURY_MS;
  const aheadS = 67310.54841 + centuries * (8640184.812866 + centuries * (0.093104 - centuries * 6.2e-6));
  return ((((sinceMs % DAY_MS) + aheadS * SECOND_MS) % DAY_MS) / DAY_MS) * 2 * Math.PI;
}

/** The Earth-fixed state of one in an inertial frame from which the Earth has turned by `angleRad`. */
export function fromInertial({ positionKm: p, velocityKmS: v }: State, angleRad: number): State {
  const cos = Math.cos(angleRad);
  const sin = Math.sin(angleRad);
  const x = cos * p.x + sin * p.y;
  const y = cos * p.y - sin * p.x;
  return {
    positionKm: { x, y, z: p.z },
    velocityKmS: {
      x: cos * v.x + sin * v.y + EARTH_RATE_RAD_S * y,
      y: cos * v.y - sin * v.x - EARTH_RATE_RAD_S * x,
      z: v.z,
    },
  };
}

/** The Earth-fixed state of a position and velocity in TEME. Polar motion is left out. */
export function fromTeme(positionKm: Vector, velocityKmS: Vector, timeMs: number): State {
  return fromInertial({ positionKm, velocityKmS }, siderealAngleRad(timeMs));
}

/** An Earth-fixed state in the inertial frame from which the Earth has turned by `angleRad`. */
export function toInertial(state: State, angleRad: number): State {
  const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
  return {
    positionKm: turned(state.positionKm, cos, sin),
    velocityKmS: turned(inertialVelocityKmS(state), cos, sin),
  };
}
