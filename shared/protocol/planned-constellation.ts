import { withAbsences } from "../orbit/absences.ts";
import type { Constellation } from "../orbit/constellation.ts";
import { createConstellation } from "../orbit/orbits.ts";
import { outagesOf } from "./outages.ts";
import type { Scene } from "./scene.ts";

/** A scene's constellation with its config's outages, for what is worked out without a run. */
export function plannedConstellation(scene: Scene): Constellation {
  return withAbsences(createConstellation(scene.orbits), outagesOf(scene));
}
