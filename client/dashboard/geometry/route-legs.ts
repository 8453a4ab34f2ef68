import type { Route } from "../../../shared/protocol/route.ts";

export interface Leg<Where> {
  /** A hop's leg joins a station and a satellite; a link joins two satellites. */
  readonly kind: "hop" | "link";
  readonly ends: readonly [Where | undefined, Where | undefined];
}

type Locate<Where> = (name: string) => Where | undefined;

/** A route's straight pieces, from one end to the other. */
export function legsOf<Where>(
  { from, to }: { from?: Where; to?: Where },
  { loops, via }: Route,
  station: Locate<Where>,
  holder: Locate<Where>,
): Leg<Where>[] {
  const hop = (...ends: Leg<Where>["ends"]): Leg<Where> => ({ kind: "hop", ends });
  return loops.flatMap((loop, index): Leg<Where>[] => {
    const [here, next, gateway] = [holder(loop), loops[index + 1], via[index]];
    const up = index === 0 ? [hop(from, here)] : [];
    if (next === undefined) return [...up, hop(here, to)];
    if (!gateway) return [...up, { kind: "link", ends: [here, holder(next)] }];
    return [...up, hop(here, station(gateway)), hop(station(gateway), holder(next))];
  });
}
