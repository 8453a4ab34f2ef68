import { excerptAt } from "../orbit/excerpt.ts";
import { type Orbits, orbitSourceOf } from "../orbit/orbits.ts";
import type { LoadedScene } from "./targets.ts";

/** Dashboards share one excerpt, and adapters one or two others. */
const EXCERPTS_KEPT = 4;

const kept = new WeakMap<Orbits, Map<string, Orbits>>();

/** What a dashboard or an adapter is sent: the excerpt of orbits that are too long to send, and otherwise the whole. */
export function orbitsForClients(
  { scene: { orbits }, constellation }: LoadedScene,
  timeMs: number,
  leadMs = 0,
): Orbits {
  const { cut } = orbitSourceOf(orbits);
  if (!cut) return orbits;
  const excerpt = excerptAt(constellation, timeMs, leadMs);
  const known = kept.get(orbits) ?? new Map<string, Orbits>();
  const key = `${excerpt.fromMs} ${excerpt.toMs}`;
  const result = known.get(key) ?? cut(excerpt);
  kept.set(orbits, new Map([...known.set(key, result)].slice(-EXCERPTS_KEPT)));
  return result;
}
