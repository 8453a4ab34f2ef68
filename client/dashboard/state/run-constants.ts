import { pairsOf } from "../../../shared/analysis/survey.ts";
import type { Constellation } from "../../../shared/orbit/constellation.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";

/** What stays the same throughout a run. The next run keeps this very object if its config is the same. */
export interface RunConstants {
  readonly scene: Scene;
  readonly constellation: Constellation;
}

export function gatewayNames({ scene }: RunConstants): string[] {
  return scene.stations.filter(({ role }) => role === "gateway").map(({ name }) => name);
}

/** The name of each pair of loops, as the server spells it. */
export function linkNames(loops: readonly { id: string }[]): string[] {
  return pairsOf(loops).map(([a, b]) => `${a.id}-${b.id}`);
}
