import { z } from "zod";
import type { Constellation } from "./constellation.ts";
import { fleetSchema, fleetSource } from "./fleet-source.ts";
import { historySchema, historySource } from "./history-source.ts";
import { idealSchema, idealSource } from "./ideal-source.ts";
import type { OrbitSource } from "./orbit-source.ts";
import { sgp4DesignSchema, sgp4DesignSource } from "./sgp4-design-source.ts";
import type { BulkPropagation } from "./sgp4-propagator.ts";
import { tableSchema, tableSource } from "./table-source.ts";

/** Everything needed to propagate a constellation, as data. */
export const orbitsSchema = z.discriminatedUnion("kind", [
  idealSchema,
  sgp4DesignSchema,
  fleetSchema,
  historySchema,
  tableSchema,
]);
export type Orbits = z.infer<typeof orbitsSchema>;

/** The only place that asks which kind of orbits it has. */
export function orbitSourceOf(orbits: Orbits): OrbitSource<Orbits> {
  switch (orbits.kind) {
    case "ideal":
      return idealSource(orbits);
    case "sgp4":
      return sgp4DesignSource(orbits);
    case "elements":
      return fleetSource(orbits);
    case "history":
      return historySource(orbits);
    case "table":
      return tableSource(orbits);
  }
}

/**
 * Server, adapters and dashboard each build their constellation from the same description. `bulk` speeds up
 * `statesAt` under SGP4.
 */
export function createConstellation(orbits: Orbits, bulk?: BulkPropagation): Constellation {
  return orbitSourceOf(orbits).constellation(bulk);
}
