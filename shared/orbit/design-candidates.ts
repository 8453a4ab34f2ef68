import { SECOND_MS } from "../time/units.ts";
import type { Propagator } from "./constellation.ts";
import type { Design } from "./design.ts";
import { EARTH_RATE_RAD_S } from "./earth.ts";
import type { Candidates } from "./holder-rule.ts";

/** For each loop of a design, the satellites of its track while they are on the half orbit that leads through it. */
export function designCandidates(
  design: Design,
  epochMs: number,
  propagator: Propagator,
  nodeRateRadMsOf: (satellite: string) => number = () => 0,
): Candidates[] {
  const { n, satellitesPerTrack: perTrack } = design;
  return design.loops.map((loop) => {
    const satellites = propagator.satellites.slice(loop.track * perTrack, (loop.track + 1) * perTrack);
    const nodeRatesRadMs: number[] = [];
    /** The half orbits that a satellite has flown along its ground track, at the rate that keeps it on that track. */
    const halfOrbitsOf = (slot: number, timeMs: number): number => {
      nodeRatesRadMs[slot] ??= nodeRateRadMsOf(satellites[slot] ?? "");
      const earthRadMs = EARTH_RATE_RAD_S / SECOND_MS - nodeRatesRadMs[slot];
      return (2 * n * slot) / perTrack + (earthRadMs * (timeMs - epochMs) * n) / (n + 1) / Math.PI;
    };
    return {
      loop: loop.id,
      side: Math.sign(loop.apexLatDeg),
      periodMs: design.periodS * SECOND_MS,
      satellites,
      stateOf: (slot, timeMs) =>
        (Math.floor(halfOrbitsOf(slot, timeMs)) - loop.apex) % (2 * n) === 0
          ? propagator.stateOf(satellites[slot] ?? "", timeMs)
          : undefined,
    };
  });
}
