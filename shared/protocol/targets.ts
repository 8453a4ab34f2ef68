import type { Scene } from "./scene.ts";

/** The kinds of thing that an action, a fault or an alarm can be about. */
export type TargetKind = "satellite" | "station" | "gateway" | "loop" | "link" | "service";

interface Named {
  readonly scene: Scene;
  readonly constellation: {
    readonly satellites: readonly string[];
    readonly loops: readonly { id: string }[];
  };
}

/** An inter-loop link's name, from its loops in constellation order. */
export function linkName(a: string, b: string): string {
  return `${a}-${b}`;
}

export function loopPairs({ constellation: { loops } }: Named): [string, string][] {
  return loops.flatMap((a, index) => loops.slice(index + 1).map((b): [string, string] => [a.id, b.id]));
}

export function namesOf(named: Named, kind: TargetKind): readonly string[] {
  const { scene, constellation } = named;
  switch (kind) {
    case "satellite":
      return constellation.satellites;
    case "loop":
      return constellation.loops.map(({ id }) => id);
    case "link":
      return loopPairs(named).map(([a, b]) => linkName(a, b));
    case "service":
      return scene.services.map(({ name }) => name);
    default:
      return scene.stations.filter(({ role }) => kind === "station" || role === kind).map(({ name }) => name);
  }
}
