import type { Constellation } from "./constellation.ts";
import { type Orbits, sourceOf } from "./orbits.ts";
import type { BulkPropagation } from "./sgp4-flight.ts";

/**
 * Server, adapters and dashboard each build their constellation from the same description. `bulk` speeds up
 * `statesAt` under SGP4.
 */
export function createConstellation(orbits: Orbits, bulk?: BulkPropagation): Constellation {
  return sourceOf(orbits).constellation(bulk);
}
