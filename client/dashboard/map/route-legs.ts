import type { Route } from "../../../shared/protocol/route.ts";
import type { Service } from "../../../shared/protocol/scene.ts";

export interface Leg<Where> {
  /** A hop's leg joins a station and a satellite; a link joins two satellites. */
  readonly kind: "hop" | "link";
  readonly ends: readonly [Where | undefined, Where | undefined];
}

type Locate<Where> = (name: string) => Where | undefined;

/** A route's straight pieces, from one end to the other. */
export function legsOf<Where>(
  { from, to }: Pick<Service, "from" | "to">,
  { loops, via }: Route,
  station: Locate<Where>,
  holder: Locate<Where>,
): Leg<Where>[] {
  return loops.flatMap((loop, index) => {
    const before = index === 0 ? from : via[index - 1];
    const after = index === loops.length - 1 ? to : via[index];
    const up: Leg<Where>[] = before ? [{ kind: "hop", ends: [station(before), holder(loop)] }] : [];
    const onward: Leg<Where> = after
      ? { kind: "hop", ends: [holder(loop), station(after)] }
      : { kind: "link", ends: [holder(loop), holder(loops[index + 1] ?? loop)] };
    return [...up, onward];
  });
}
