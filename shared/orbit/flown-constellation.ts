import { SECOND_MS } from "../time/units.ts";
import type { Constellation } from "./constellation.ts";
import type { Design, DesignLoop } from "./design.ts";
import { EARTH_RATE_RAD_S } from "./earth.ts";
import type { Contest } from "./holder-rule.ts";
import { passesFrom } from "./pass-finder.ts";
import type { Sgp4Flight } from "./sgp4-flight.ts";

function contestOf(design: Design, epochMs: number, flight: Sgp4Flight, loop: DesignLoop): Contest {
  const { n, satellitesPerTrack: perTrack } = design;
  const satellites = flight.satellites.slice(loop.track * perTrack, (loop.track + 1) * perTrack);
  const nodeRatesRadMs: number[] = [];
  /** Counts a satellite's half orbits since its track began, at the pace that keeps it on that track. */
  const halfOrbitsOf = (slot: number, timeMs: number): number => {
    nodeRatesRadMs[slot] ??= flight.orbitOf(satellites[slot] ?? "").nodeRateRadMs;
    const earthRadMs = EARTH_RATE_RAD_S / SECOND_MS - nodeRatesRadMs[slot];
    return (2 * n * slot) / perTrack + (earthRadMs * (timeMs - epochMs) * n) / (n + 1) / Math.PI;
  };
  return {
    loop: loop.id,
    side: Math.sign(loop.apexLatDeg),
    periodMs: design.periodS * SECOND_MS,
    satellites,
    onPass: (slot, timeMs) => (Math.floor(halfOrbitsOf(slot, timeMs)) - loop.apex) % (2 * n) === 0,
  };
}

/** Flies a design under SGP4. Its loops keep the names and places that they have in `ideal`. */
export function flownConstellation(
  design: Design,
  epochMs: number,
  ideal: Constellation,
  flight: Sgp4Flight,
): Constellation {
  const contests = design.loops.map((loop) => contestOf(design, epochMs, flight, loop));
  const { stateOf, statesAt, faultOf } = flight;
  return { ...ideal, stateOf, statesAt, faultOf, passesOf: passesFrom(flight, contests) };
}
