import type { PositionAndVelocity } from "satellite.js";
import { DAY_MS, HOUR_MS, SECOND_MS } from "../time/units.ts";
import { EQUATORIAL_RADIUS_KM, MU_KM3_S2 } from "./earth.ts";
import { cross, dot, length } from "./vector.ts";

type Propagate = (timeMs: number) => PositionAndVelocity | undefined;

/** Nothing in orbit is faster. */
const ESCAPE_SPEED_KM_S = 11.2;
/** More than the Earth's bulge moves a perigee within one orbit. */
const PERIGEE_MARGIN_KM = 50;
/** More than the Sun and the Moon change an eccentricity in a day. */
const ECCENTRICITY_PER_DAY = 4e-4;
/** Drag grows as an orbit sinks, so the rate seen so far is multiplied by this. */
const DRAG_MARGIN = 4;
const SHORTEST_STEP_MS = 2 * SECOND_MS;
/** Enough for a perigee that takes a year to sink through the margin. After this many, the search gives up. */
const MAX_STEPS = 100_000;

function perigeeKmOf({ position, velocity }: PositionAndVelocity): number {
  const momentum = cross(position, velocity);
  const latusKm = dot(momentum, momentum) / MU_KM3_S2;
  const perAxisKm = 2 / length(position) - dot(velocity, velocity) / MU_KM3_S2;
  return latusKm / (1 + Math.sqrt(Math.max(0, 1 - latusKm * perAxisKm)));
}

/**
 * Finds when SGP4 first fails after a satellite's epoch. SGP4 has no memory: a Molniya orbit whose perigee has
 * sunk into the Earth fails for some minutes of each orbit, and is back at its apogee as if nothing had happened.
 * The steps are long while the perigee is high, and never depend on what is asked.
 *
 * The function that is returned searches up to `timeMs`. It gives the time of the failure if it finds one, and
 * otherwise a time after `timeMs` before which there is none.
 */
export function decaySearch(epochMs: number, propagate: Propagate): (timeMs: number) => number {
  let nextMs = epochMs;
  let found = false;
  let steps = 0;
  let firstAxisKm: number | undefined;

  /** The least time in which the satellite could reach the ground. */
  function stepMs(result: PositionAndVelocity): number {
    const axisKm = result.meanElements.am * EQUATORIAL_RADIUS_KM;
    firstAxisKm ??= axisKm;
    const elapsedMs = nextMs - epochMs + HOUR_MS;
    const dragKmMs = (DRAG_MARGIN * Math.abs(firstAxisKm - axisKm)) / elapsedMs;
    const spareKm = perigeeKmOf(result) - EQUATORIAL_RADIUS_KM - PERIGEE_MARGIN_KM;
    const sinkMs = spareKm / (dragKmMs + (axisKm * ECCENTRICITY_PER_DAY) / DAY_MS);
    const fallMs = ((length(result.position) - EQUATORIAL_RADIUS_KM) / ESCAPE_SPEED_KM_S) * SECOND_MS;
    return Math.ceil(Math.max(Math.min(sinkMs, elapsedMs), fallMs, SHORTEST_STEP_MS));
  }

  return (timeMs) => {
    while (nextMs <= timeMs && !found) {
      const result = propagate(nextMs);
      if (result) nextMs += ++steps < MAX_STEPS ? stepMs(result) : Infinity;
      else found = true;
    }
    return nextMs;
  };
}
