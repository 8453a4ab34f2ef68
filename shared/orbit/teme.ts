import { gstime } from "satellite.js";
import { DAY_MS } from "../time/units.ts";
import { EARTH_RATE_RAD_S } from "./earth.ts";
import { inertialVelocityKmS, type State } from "./states.ts";
import type { Vector } from "./vector.ts";

const JULIAN_DATE_OF_1970 = 2440587.5;

/** How far the Earth has turned from TEME, SGP4's frame: Greenwich mean sidereal time, with UT1 as UTC. */
export function siderealAngleRad(timeMs: number): number {
  return gstime(timeMs / DAY_MS + JULIAN_DATE_OF_1970);
}

function turned({ x, y, z }: Vector, cos: number, sin: number): Vector {
  return { x: cos * x - sin * y, y: sin * x + cos * y, z };
}

/** The Earth-fixed state of a position and velocity in TEME. Polar motion is left out. */
export function fromTeme(position: Vector, velocity: Vector, timeMs: number): State {
  const angle = siderealAngleRad(timeMs);
  const cos = Math.cos(angle);
  const sin = -Math.sin(angle);
  const positionKm = turned(position, cos, sin);
  const { x, y, z } = turned(velocity, cos, sin);
  return {
    positionKm,
    velocityKmS: { x: x + EARTH_RATE_RAD_S * positionKm.y, y: y - EARTH_RATE_RAD_S * positionKm.x, z },
  };
}

/** An Earth-fixed state in the inertial frame from which the Earth has turned by `angleRad`. */
export function toInertial(state: State, angleRad: number): State {
  const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
  return {
    positionKm: turned(state.positionKm, cos, sin),
    velocityKmS: turned(inertialVelocityKmS(state), cos, sin),
  };
}
