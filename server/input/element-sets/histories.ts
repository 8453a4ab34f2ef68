import { quoted } from "../../../shared/errors/input-error.ts";
import type { ElementSet } from "../../../shared/orbit/element-set.ts";
import { isoTime } from "../../../shared/time/units.ts";

/** Each of these takes some 100 m/s in a high orbit. No operator spends that, and then undoes it by the next few sets. */
const MOST_INCLINATION_DEG = 2;
const MOST_ECCENTRICITY = 0.05;
const MOST_MEAN_MOTION_SHARE = 0.1;
/** A catalogue may repeat a bad fit a few times before it is put right. */
const MOST_BAD_FITS_IN_A_ROW = 4;

function isSameOrbit(a: ElementSet, b: ElementSet): boolean {
  return (
    Math.abs(a.inclinationDeg - b.inclinationDeg) <= MOST_INCLINATION_DEG &&
    Math.abs(a.eccentricity - b.eccentricity) <= MOST_ECCENTRICITY &&
    Math.abs(a.meanMotionRevDay / b.meanMotionRevDay - 1) <= MOST_MEAN_MOTION_SHARE
  );
}

function orbitText({ inclinationDeg, eccentricity, meanMotionRevDay }: ElementSet): string {
  return `inclination ${inclinationDeg.toFixed(1)}°, eccentricity ${eccentricity.toFixed(3)}, ${meanMotionRevDay.toFixed(3)} rev/day`;
}

/**
 * A satellite's sets in order of their epochs, all under one id. Of two with one epoch, the later is a correction.
 * A set of quite another orbit than those before and after it is a bad fit, and is left out with a warning.
 */
export function historyOf(
  all: readonly ElementSet[],
  id: string,
): { sets: ElementSet[]; warnings: string[] } {
  const byEpoch = new Map(all.map((set) => [set.epochMs, { ...set, id }]));
  const sorted = [...byEpoch.values()].sort((a, b) => a.epochMs - b.epochMs);
  const sets: ElementSet[] = [];
  const warnings: string[] = [];
  for (const [index, set] of sorted.entries()) {
    const last = sets.at(-1);
    const comesBack = (): boolean =>
      sorted
        .slice(index + 1, index + 1 + MOST_BAD_FITS_IN_A_ROW)
        .some((later) => last && isSameOrbit(last, later));
    if (last && !isSameOrbit(last, set) && comesBack()) {
      warnings.push(
        `the set of ${quoted(id)} at ${isoTime(set.epochMs)} is left out as a bad fit. It has ${orbitText(set)}, ` +
          `between sets with ${orbitText(last)}.`,
      );
    } else sets.push(set);
  }
  // Copied, since V8 keeps the whole file in memory for as long as a substring of it lives.
  return { sets: structuredClone(sets), warnings };
}
