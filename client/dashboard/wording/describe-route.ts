import type { Route } from "../../../shared/protocol/route.ts";

/** `L1 → Quito → L3` through a gateway, and `L1 ⇢ L3` over an inter-loop link. */
export function describeRoute({ loops, via }: Route): string {
  return loops
    .map((loop, index) => {
      if (index === 0) return loop;
      const gateway = via[index - 1];
      return gateway ? ` → ${gateway} → ${loop}` : ` ⇢ ${loop}`;
    })
    .join("");
}
