import type { Constellation } from "./constellation.ts";
import { type Orbits, orbitSourceOf } from "./orbits.ts";
import type { BulkPropagation } from "./sgp4-propagator.ts";

/**
 * Server, adapters and dashboard each build their constellation from the same description. `bulk` speeds up
 * `statesAt` under SGP4.
 */
export function createConstellation(orbits: Orbits, bulk?: BulkPropagation): Constellation {
  return orbitSourceOf(orbits).constellation(bulk);
}
