import type { Pass, Propagator } from "./constellation.ts";
import { type Site, siteOf } from "./earth.ts";
import { findRise } from "./root.ts";
import { dot } from "./vector.ts";

const TIME_TOLERANCE_MS = 10;

/** Where a pass is farthest from the equator. Undefined if its satellite cannot be propagated there. */
export function passApex(
  propagator: Propagator,
  { satellite, entryMs, exitMs }: Omit<Pass, "loop">,
): Site | undefined {
  const side = Math.sign(propagator.stateOf(satellite, (entryMs + exitMs) / 2)?.positionKm.z ?? 0);
  const returning = (timeMs: number): number => {
    const state = propagator.stateOf(satellite, timeMs);
    if (!state) return Number.NaN;
    const { positionKm: position, velocityKmS: velocity } = state;
    // Proportional to the rate of the sine of the latitude.
    const northward = velocity.z - (position.z * dot(position, velocity)) / dot(position, position);
    return -northward * side;
  };
  const state = propagator.stateOf(satellite, findRise(returning, entryMs, exitMs - 1, TIME_TOLERANCE_MS));
  return state && siteOf(state.positionKm);
}
