import { EARTH_RATE_RAD_S, MU_KM3_S2 } from "../../../../../shared/orbit/earth.ts";
import { inertialVelocityKmS, type State } from "../../../../../shared/orbit/states.ts";
import { add, cross, dot, scale, subtract, unit, type Vector } from "../../../../../shared/orbit/vector.ts";
import { SECOND_MS } from "../../../../../shared/time/units.ts";

const STEPS = 120;

/** How far the Earth has turned. The globe shows no stars, so it does not matter from when. */
export function earthAngleRad(timeMs: number): number {
  return ((EARTH_RATE_RAD_S * timeMs) / SECOND_MS) % (2 * Math.PI);
}

/** The ellipse on which a satellite moves in inertial space, along the Earth-fixed axes of that instant. */
export function orbitRing(state: State): Vector[] {
  const velocity = inertialVelocityKmS(state);
  const momentum = cross(state.positionKm, velocity);
  const outward = unit(state.positionKm);
  const onward = cross(unit(momentum), outward);
  const eccentricity = subtract(scale(cross(velocity, momentum), 1 / MU_KM3_S2), outward);
  return Array.from({ length: STEPS + 1 }, (_, step) => {
    const angle = (2 * Math.PI * step) / STEPS;
    const direction = add(scale(outward, Math.cos(angle)), scale(onward, Math.sin(angle)));
    return scale(direction, dot(momentum, momentum) / MU_KM3_S2 / (1 + dot(eccentricity, direction)));
  });
}
