import { quoted } from "../../../shared/errors/input-error.ts";
import { elementAges } from "../../../shared/orbit/element-age.ts";
import type { ElementSet } from "../../../shared/orbit/element-set.ts";
import { type Fleet, fleetSource } from "../../../shared/orbit/fleet-source.ts";
import { Sgp4Orbit } from "../../../shared/orbit/sgp4-orbit.ts";
import { isoTime } from "../../../shared/time/units.ts";

/** The set nearest to `timeMs`, or the newest without one. In a tie the later one wins, as a correction. */
export function bestSet(sets: readonly ElementSet[], timeMs: number | undefined): ElementSet {
  const cost = ({ epochMs }: ElementSet): number =>
    timeMs === undefined ? -epochMs : Math.abs(epochMs - timeMs);
  return sets.reduce((best, set) => (cost(set) <= cost(best) ? set : best));
}

/** Says which of a fleet's sets are stale at `timeMs`, if any are. */
export function stalenessOf(fleet: Fleet, timeMs: number): string | undefined {
  const [worst, ...others] = elementAges(fleet, timeMs).filter(({ stale }) => stale);
  if (!worst) return undefined;
  const limitDays = fleetSource(fleet).staleAfterDays;
  const daysOff = Math.abs(worst.ageDays);
  const days = Number(daysOff.toFixed(daysOff < 100 ? 1 : 0));
  const more =
    others.length > 0
      ? `, and ${others.length} more ${others.length > 1 ? "sets are" : "set is"} over ${limitDays} days off`
      : "";
  return (
    `${isoTime(timeMs)} is ${days} days ${timeMs > worst.epochMs ? "after" : "before"} the epoch of the elements ` +
    `of ${quoted(worst.satellite)} (${isoTime(worst.epochMs)})${more}. Positions and handover times may be far out. ` +
    "Use elements of that time, or start nearer their epoch."
  );
}

/** A line for each set that gives no position at `timeMs`. */
export function lossesOf(sets: readonly ElementSet[], timeMs: number): string[] {
  return sets.flatMap((set) => {
    const fault = new Sgp4Orbit(set).faultAt(timeMs);
    return fault ? `${quoted(set.id)} cannot be flown at ${isoTime(timeMs)}: ${fault}.` : [];
  });
}
