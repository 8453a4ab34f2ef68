import { EARTH_RATE_RAD_S } from "./earth.ts";
import type { Vector } from "./vector.ts";

/** Where a satellite is and how it moves, in the Earth-fixed frame. */
export interface State {
  readonly positionKm: Vector;
  readonly velocityKmS: Vector;
}

export const VALUES_PER_STATE = 6;

/** All satellites at one instant, packed so that a tick allocates once however large the fleet. */
export interface FleetStates {
  readonly timeMs: number;
  /** x, y, z, vx, vy, vz for each satellite in turn; NaN for one that could not be propagated. */
  readonly values: ArrayLike<number>;
}

/** The state of the satellite at `index`, unless it could not be propagated. */
export function stateIn(values: ArrayLike<number>, index: number): State | undefined {
  const at = index * VALUES_PER_STATE;
  const x = values[at] ?? Number.NaN;
  if (Number.isNaN(x)) return undefined;
  return {
    positionKm: { x, y: values[at + 1] ?? 0, z: values[at + 2] ?? 0 },
    velocityKmS: { x: values[at + 3] ?? 0, y: values[at + 4] ?? 0, z: values[at + 5] ?? 0 },
  };
}

/** All satellites at one instant, propagated one by one. */
export function statesOneByOne(
  satellites: readonly string[],
  stateOf: (satellite: string, timeMs: number) => State | undefined,
  timeMs: number,
): FleetStates {
  const values: number[] = [];
  for (const satellite of satellites) {
    const state = stateOf(satellite, timeMs);
    if (state) {
      const { positionKm: position, velocityKmS: velocity } = state;
      values.push(position.x, position.y, position.z, velocity.x, velocity.y, velocity.z);
    } else values.push(...new Array<number>(VALUES_PER_STATE).fill(Number.NaN));
  }
  return { timeMs, values };
}

/** The velocity in inertial space, along the Earth-fixed axes of that instant. */
export function inertialVelocityKmS({ positionKm, velocityKmS }: State): Vector {
  return {
    x: velocityKmS.x - EARTH_RATE_RAD_S * positionKm.y,
    y: velocityKmS.y + EARTH_RATE_RAD_S * positionKm.x,
    z: velocityKmS.z,
  };
}
