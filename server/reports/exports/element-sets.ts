import { InputError } from "../../../shared/errors/input-error.ts";
import { deriveDesign } from "../../../shared/orbit/design.ts";
import type { ElementSet } from "../../../shared/orbit/element-set.ts";
import { fitElements } from "../../../shared/orbit/fit-elements.ts";
import { orbitSourceOf } from "../../../shared/orbit/orbits.ts";
import { Sgp4Propagator } from "../../../shared/orbit/sgp4-propagator.ts";
import { distance } from "../../../shared/orbit/vector.ts";
import { HOUR_MS, isoTime } from "../../../shared/time/units.ts";
import type { ExportJob } from "./sampling.ts";

export interface NumberedSet extends ElementSet {
  readonly catalogNumber: number;
}

/** The public catalogue gives no satellite a number from here to 99999. */
const FIRST_SPARE_NUMBER = 90_001;
const COMPARISONS = 48;

function warnOfDifference(job: ExportJob, sets: readonly ElementSet[]): void {
  const { constellation, satellites, fromMs, toMs } = job;
  const propagator = new Sgp4Propagator(sets);
  let mostKm = 0;
  for (let step = 0; step <= COMPARISONS; step++) {
    const timeMs = fromMs + ((toMs - fromMs) * step) / COMPARISONS;
    for (const satellite of satellites) {
      const [ideal, flown] = [constellation, propagator].map((each) => each.stateOf(satellite, timeMs));
      if (ideal && flown) mostKm = Math.max(mostKm, distance(ideal.positionKm, flown.positionKm));
    }
  }
  const hours = Number(((toMs - fromMs) / HOUR_MS).toFixed(3));
  job.warn(
    `this design has ideal orbits, and SGP4 will fly these elements up to ${Math.ceil(mostKm)} km from them ` +
      `in the ${hours} hours from ${isoTime(fromMs)}. Set propagator: sgp4 for elements that agree with Loopkeeper.`,
  );
}

function setsOf(job: ExportJob): readonly ElementSet[] {
  const { elementSetsAt, design } = orbitSourceOf(job.scene.orbits);
  if (elementSetsAt) return elementSetsAt(job.fromMs);
  if (!design) throw new InputError("these orbits have no SGP4 elements. Use export oem.");
  const sets = fitElements(
    deriveDesign(design),
    design.epochMs,
    design.separation?.eccentricity ?? 0,
    job.fromMs,
  );
  warnOfDifference(job, sets);
  return sets;
}

/** The elements of the job's satellites. Tracking programs tell them apart by number, so each gets one. */
export function numberedSetsOf(job: ExportJob): NumberedSet[] {
  const sets = setsOf(job);
  const taken = new Set(sets.map(({ catalogNumber }) => catalogNumber));
  const wanted = new Set(job.satellites);
  let spare = FIRST_SPARE_NUMBER;
  const nextSpare = (): number => {
    while (taken.has(spare)) spare++;
    return spare++;
  };
  return sets
    .map((set) => ({ ...set, catalogNumber: set.catalogNumber ?? nextSpare() }))
    .filter(({ id }) => wanted.has(id));
}
