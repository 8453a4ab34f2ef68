import { z } from "zod";
import { DAY_MS } from "../time/units.ts";
import { CHECKED_DAYS, type Conjunction, closestApproach } from "./conjunction.ts";
import type { Constellation } from "./constellation.ts";
import { deriveDesign } from "./design.ts";
import { designCandidates } from "./design-candidates.ts";
import { type ElementSet, elementSetSchema, meanOrbitOf } from "./element-set.ts";
import { idealConstellation, idealSchema } from "./ideal-source.ts";
import type { OrbitSource } from "./orbit-source.ts";
import { passesFrom } from "./pass-finder.ts";
import { Sgp4Propagator } from "./sgp4-propagator.ts";

export const sgp4DesignSchema = idealSchema.extend({
  kind: z.literal("sgp4"),
  satellites: z.array(elementSetSchema).describe("Fitted to the design, in the order of its satellites."),
});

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
export function sgp4DesignSource(orbits: z.infer<typeof sgp4DesignSchema>): OrbitSource<never> {
  const { epochMs, separation, satellites } = orbits;
  return {
    model: "SGP4",
    repeatsExactly: false,
    passesReachEquator: false,
    design: orbits,
    elementSetsAt: () => satellites,
    constellation(bulk): Constellation {
      const design = deriveDesign(orbits);
      const ideal = idealConstellation(design, epochMs, separation?.eccentricity);
      const propagator = new Sgp4Propagator(satellites, bulk);
      const candidates = designCandidates(
        design,
        epochMs,
        propagator,
        (id) => propagator.orbitOf(id).nodeRateRadMs,
      );
      const { stateOf, statesAt, faultOf } = propagator;
      return { ...ideal, stateOf, statesAt, faultOf, passesOf: passesFrom(candidates), candidates };
    },
    meanOrbits: () => satellites.map(meanOrbitOf),
    checkedApproach: () => checkedApproach(satellites, epochMs),
  };
}
