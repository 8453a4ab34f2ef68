import { quoted } from "../../../shared/errors/input-error.ts";
import type { Propagator } from "../../../shared/orbit/constellation.ts";
import { elementAges } from "../../../shared/orbit/element-age.ts";
import type { ElementSet } from "../../../shared/orbit/element-set.ts";
import { type Orbits, orbitSourceOf } from "../../../shared/orbit/orbits.ts";
import { DAY_MS, isoTime } from "../../../shared/time/units.ts";

/** The set nearest to `timeMs`, or the newest without one. In a tie the later one wins, as a correction. */
export function bestSet(sets: readonly ElementSet[], timeMs: number | undefined): ElementSet {
  const cost = ({ epochMs }: ElementSet): number =>
    timeMs === undefined ? -epochMs : Math.abs(epochMs - timeMs);
  return sets.reduce((best, set) => (cost(set) <= cost(best) ? set : best));
}

/** Says which of a fleet's sets are stale at `timeMs`, if any are. `nearest` are the file's nearest to that time. */
export function stalenessOf(
  fleet: Orbits,
  timeMs: number,
  nearest: readonly ElementSet[],
): string | undefined {
  const [worst, ...others] = elementAges(fleet, timeMs).filter(({ stale }) => stale);
  if (!worst) return undefined;
  const { staleAfterDays: limitDays = Infinity, importedSets = [] } = orbitSourceOf(fleet);
  const daysOff = Math.abs(worst.ageDays);
  const days = Number(daysOff.toFixed(daysOff < 100 ? 1 : 0));
  const more =
    others.length > 0
      ? `, and ${others.length} more ${others.length > 1 ? "sets are" : "set is"} over ${limitDays} days off`
      : "";
  const isNearer = ({ id, epochMs }: ElementSet): boolean =>
    id === worst.satellite && Math.abs(timeMs - epochMs) <= Math.max(limitDays, daysOff / 2) * DAY_MS;
  const remedy =
    nearest.some(isNearer) && !importedSets.some(isNearer)
      ? "The file has sets of that time: add history: true to constellation to fly each set in its turn, or set epoch to that time."
      : "Use elements of that time, or start nearer their epoch.";
  return (
    `${isoTime(timeMs)} is ${days} days ${timeMs > worst.epochMs ? "after" : "before"} the epoch of the elements ` +
    `of ${quoted(worst.satellite)} (${isoTime(worst.epochMs)})${more}. Positions and handover times may be far out. ` +
    remedy
  );
}

/** A line for each satellite that has no position at `timeMs`. */
export function lossesOf({ satellites, faultOf }: Propagator, timeMs: number): string[] {
  return satellites.flatMap((satellite) => {
    const fault = faultOf?.(satellite, timeMs);
    return fault ? `${quoted(satellite)} cannot be flown at ${isoTime(timeMs)}: ${fault}.` : [];
  });
}
