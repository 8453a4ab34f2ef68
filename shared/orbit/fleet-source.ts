import { z } from "zod";
import { elementSetSchema, meanOrbitOf } from "./element-set.ts";
import { fleetConstellation } from "./fleet-constellation.ts";
import { fleetLoopSchema } from "./fleet-loop.ts";
import type { OrbitSource } from "./orbit-source.ts";
import { Sgp4Propagator } from "./sgp4-propagator.ts";

export const DEFAULT_STALE_AFTER_DAYS = 30;

/** An imported fleet: element sets, grouped into loops. */
export const fleetSchema = z.object({
  kind: z.literal("elements"),
  epochMs: z.number().describe("The config's epoch, near which each loop's place and dwell are measured."),
  satellites: z.array(elementSetSchema),
  loops: z.array(fleetLoopSchema),
  staleAfterDays: z.number().optional(),
});
export type Fleet = z.infer<typeof fleetSchema>;

/** An imported fleet under SGP4. */
export function fleetSource(fleet: Fleet): OrbitSource<never> {
  const { satellites } = fleet;
  return {
    model: "SGP4",
    repeatsExactly: false,
    passesReachEquator: true,
    fleetLoops: fleet.loops,
    elementSetsAt: () => satellites,
    importedSets: satellites,
    staleAfterDays: fleet.staleAfterDays ?? DEFAULT_STALE_AFTER_DAYS,
    constellation: (bulk) => fleetConstellation(fleet, new Sgp4Propagator(satellites, bulk)),
    meanOrbits: () => satellites.map(meanOrbitOf),
  };
}
