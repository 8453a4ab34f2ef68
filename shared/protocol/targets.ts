import type { Constellation } from "../orbit/constellation.ts";
import type { Scene } from "./scene.ts";

/** The kinds of thing that an action, a fault or an alarm can be about. */
export type TargetKind = "satellite" | "station" | "gateway" | "loop" | "link" | "service";

/** A scene, with the constellation that its orbits give. */
export interface LoadedScene {
  readonly scene: Scene;
  readonly constellation: Constellation;
}

/** An inter-loop link's name, from its loops in constellation order. */
export function linkName(a: string, b: string): string {
  return `${a}-${b}`;
}

export function loopPairs({ constellation: { loops } }: LoadedScene): [string, string][] {
  return loops.flatMap((a, index) => loops.slice(index + 1).map((b): [string, string] => [a.id, b.id]));
}

export function namesOf(loaded: LoadedScene, kind: TargetKind): readonly string[] {
  const { scene, constellation } = loaded;
  switch (kind) {
    case "satellite":
      return constellation.satellites;
    case "loop":
      return constellation.loops.map(({ id }) => id);
    case "link":
      return loopPairs(loaded).map(([a, b]) => linkName(a, b));
    case "service":
      return scene.services.map(({ name }) => name);
    default:
      return scene.stations.filter(({ role }) => kind === "station" || role === kind).map(({ name }) => name);
  }
}
