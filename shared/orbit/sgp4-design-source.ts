import { z } from "zod";
import { DAY_MS, SECOND_MS } from "../time/units.ts";
import { CHECKED_DAYS, type Conjunction, closestApproach } from "./conjunction.ts";
import type { Constellation } from "./constellation.ts";
import { type Design, deriveDesign } from "./design.ts";
import { EARTH_RATE_RAD_S } from "./earth.ts";
import { type ElementSet, elementSetSchema, meanOrbitOf } from "./element-set.ts";
import type { Candidates } from "./holder-rule.ts";
import { idealConstellation, idealSchema } from "./ideal-source.ts";
import type { OrbitSource } from "./orbit-source.ts";
import { passesFrom } from "./pass-finder.ts";
import { Sgp4Propagator } from "./sgp4-propagator.ts";

export const sgp4DesignSchema = idealSchema.extend({
  kind: z.literal("sgp4"),
  satellites: z.array(elementSetSchema).describe("Fitted to the design, in the order of its satellites."),
});

function candidatesOf(design: Design, epochMs: number, propagator: Sgp4Propagator): Candidates[] {
  const { n, satellitesPerTrack: perTrack } = design;
  return design.loops.map((loop) => {
    const satellites = propagator.satellites.slice(loop.track * perTrack, (loop.track + 1) * perTrack);
    const nodeRatesRadMs: number[] = [];
    /** The half orbits that a satellite has flown along its ground track, at the rate that keeps it on that track. */
    const halfOrbitsOf = (slot: number, timeMs: number): number => {
      nodeRatesRadMs[slot] ??= propagator.orbitOf(satellites[slot] ?? "").nodeRateRadMs;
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

const checked = new WeakMap<readonly ElementSet[], { epochMs: number; closest: Conjunction | undefined }>();

/** The closest approach in the days that are checked. Loading a design and analysing it share one search. */
export function checkedApproach(satellites: readonly ElementSet[], epochMs: number): Conjunction | undefined {
  const known = checked.get(satellites);
  if (known?.epochMs === epochMs) return known.closest;
  const closest = closestApproach(new Sgp4Propagator(satellites), epochMs, epochMs + CHECKED_DAYS * DAY_MS);
  checked.set(satellites, { epochMs, closest });
  return closest;
}

/** A design under SGP4. Its loops keep the names and places that they have on ideal orbits. */
export function sgp4DesignSource(orbits: z.infer<typeof sgp4DesignSchema>): OrbitSource {
  const { epochMs, separation, satellites } = orbits;
  return {
    model: "SGP4",
    repeatsExactly: false,
    passesReachEquator: false,
    design: orbits,
    elementSets: satellites,
    constellation(bulk): Constellation {
      const design = deriveDesign(orbits);
      const ideal = idealConstellation(design, epochMs, separation?.eccentricity);
      const propagator = new Sgp4Propagator(satellites, bulk);
      const passesOf = passesFrom(candidatesOf(design, epochMs, propagator));
      const { stateOf, statesAt, faultOf } = propagator;
      return { ...ideal, stateOf, statesAt, faultOf, passesOf };
    },
    meanOrbits: () => satellites.map(meanOrbitOf),
    checkedApproach: () => checkedApproach(satellites, epochMs),
  };
}
