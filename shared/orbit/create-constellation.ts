import type { Orbits } from "../protocol/orbits.ts";
import type { Constellation } from "./constellation.ts";
import { deriveDesign } from "./design.ts";
import { fleetConstellation } from "./fleet-constellation.ts";
import { flownConstellation } from "./flown-constellation.ts";
import { idealConstellation } from "./ideal-constellation.ts";
import { type BulkPropagation, Sgp4Flight } from "./sgp4-flight.ts";

/**
 * Server, adapters and dashboard each build their constellation from the same description. `bulk` speeds up
 * `statesAt` under SGP4.
 */
export function createConstellation(orbits: Orbits, bulk?: BulkPropagation): Constellation {
  if (orbits.kind === "elements") return fleetConstellation(orbits, new Sgp4Flight(orbits.satellites, bulk));
  const design = deriveDesign(orbits);
  const ideal = idealConstellation(design, orbits.epochMs, orbits.separation?.eccentricity);
  if (orbits.kind === "ideal") return ideal;
  return flownConstellation(design, orbits.epochMs, ideal, new Sgp4Flight(orbits.satellites, bulk));
}
