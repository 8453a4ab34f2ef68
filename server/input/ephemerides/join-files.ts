import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Arc } from "./arcs.ts";

/** Whether `later` begins one step after `earlier` ends, with only the end of a file between them. */
function carriesOn(earlier: Arc, later: Arc): boolean {
  const afterMs = earlier.table.rows.at(-1) === earlier.rows.at(-1) ? earlier.table.reach?.afterMs : 0;
  const beforeMs = later.table.rows[0] === later.rows[0] ? later.table.reach?.beforeMs : 0;
  if (!afterMs || !beforeMs || earlier.table.frame !== later.table.frame) return false;
  const gapMs = later.fromMs - earlier.toMs;
  // In UTC, a day's last step may hold a leap second.
  return gapMs > SECOND_MS && gapMs <= Math.max(afterMs, beforeMs) + SECOND_MS;
}

/**
 * Closes the step between a file that ends at 23:45 and one that begins at 00:00. Each arc keeps its place in
 * the list, and so its rank, but is interpolated through the rows of its whole chain.
 */
export function joinedAcrossFiles(arcs: readonly Arc[]): Arc[] {
  const chains: Arc[][] = [];
  for (const arc of arcs.filter(({ table }) => table.reach).sort((a, b) => a.fromMs - b.fromMs)) {
    const chain = chains.findLast((links) => carriesOn(links.at(-1) ?? arc, arc));
    if (chain) chain.push(arc);
    else chains.push([arc]);
  }
  const joined = new Map<Arc, Arc>();
  for (const chain of chains) {
    const rows = chain.flatMap((arc) => arc.rows);
    for (const [at, arc] of chain.entries()) {
      joined.set(arc, { ...arc, rows, toMs: chain[at + 1]?.fromMs ?? arc.toMs });
    }
  }
  return arcs.map((arc) => joined.get(arc) ?? arc);
}
