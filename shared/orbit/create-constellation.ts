import type { Orbits } from "../protocol/orbits.ts";
import type { Constellation } from "./constellation.ts";
import { deriveDesign } from "./design.ts";
import { idealConstellation } from "./ideal-constellation.ts";

/** Server, adapters and dashboard each build their constellation from the same description. */
export function createConstellation(orbits: Orbits): Constellation {
  return idealConstellation(deriveDesign(orbits), orbits.epochMs);
}
