import type { Route } from "../../../shared/protocol/route.ts";
import type { Service } from "../../../shared/protocol/scene.ts";
import type { Place } from "./geography.ts";

export interface Leg {
  /** A hop's leg joins a station and a satellite; a link joins two satellites. */
  readonly kind: "hop" | "link";
  readonly ends: readonly [Place | undefined, Place | undefined];
}

type Locate = (name: string) => Place | undefined;

/** A route's straight pieces, from one end to the other. */
export function legsOf({ from, to }: Service, { loops, via }: Route, station: Locate, holder: Locate): Leg[] {
  return loops.flatMap((loop, index) => {
    const before = index === 0 ? from : via[index - 1];
    const after = index === loops.length - 1 ? to : via[index];
    const up: Leg[] = before ? [{ kind: "hop", ends: [station(before), holder(loop)] }] : [];
    const onward: Leg = after
      ? { kind: "hop", ends: [holder(loop), station(after)] }
      : { kind: "link", ends: [holder(loop), holder(loops[index + 1] ?? loop)] };
    return [...up, onward];
  });
}
