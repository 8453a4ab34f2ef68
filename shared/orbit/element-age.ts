import { DAY_MS } from "../time/units.ts";
import { type Orbits, orbitSourceOf } from "./orbits.ts";

export interface ElementAge {
  readonly satellite: string;
  readonly epochMs: number;
  /** From the set's epoch to the time asked for: negative before the epoch. */
  readonly ageDays: number;
  /** Farther from the epoch, either way, than the config's `staleAfterDays`. */
  readonly stale: boolean;
}

/** For each satellite whose elements came from a user's file, the farthest from its epoch first. */
export function elementAges(orbits: Orbits, timeMs: number): ElementAge[] {
  const { elementSetsAt, staleAfterDays } = orbitSourceOf(orbits);
  if (!elementSetsAt || staleAfterDays === undefined) return [];
  return elementSetsAt(timeMs)
    .map(({ id, epochMs }) => {
      const ageDays = (timeMs - epochMs) / DAY_MS;
      return { satellite: id, epochMs, ageDays, stale: Math.abs(ageDays) > staleAfterDays };
    })
    .sort((a, b) => Math.abs(b.ageDays) - Math.abs(a.ageDays));
}
