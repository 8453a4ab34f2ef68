export interface Minimum {
  readonly timeMs: number;
  readonly value: number;
}

/** How many local minima of the samples are refined. The true minimum need not be beside the lowest sample. */
const DIPS = 3;
const FINEST_STEP_MS = 250;

/**
 * The least value of a function of time: sampled at `timesMs`, which must rise, then refined between the
 * samples. The function may jump, and is Infinity where it is undefined.
 */
export function lowestOver(timesMs: readonly number[], valueAt: (timeMs: number) => number): Minimum {
  const values = timesMs.map((timeMs) => valueAt(timeMs));
  const dips: (Minimum & { at: number })[] = [];
  values.forEach((value, at) => {
    const before = at > 0 ? (values[at - 1] ?? Infinity) : Infinity;
    if (value < before && value <= (values[at + 1] ?? Infinity))
      dips.push({ timeMs: timesMs[at] ?? 0, value, at });
  });
  let best: Minimum = { timeMs: timesMs[0] ?? 0, value: Infinity };
  for (const dip of dips.sort((a, b) => a.value - b.value).slice(0, DIPS)) {
    let { timeMs, value } = dip;
    const [firstMs, lastMs] = [timesMs[dip.at - 1] ?? timeMs, timesMs[dip.at + 1] ?? timeMs];
    for (let stepMs = Math.max(timeMs - firstMs, lastMs - timeMs) / 2; stepMs > FINEST_STEP_MS; stepMs /= 2) {
      for (const trialMs of [Math.round(timeMs - stepMs), Math.round(timeMs + stepMs)]) {
        const trial = trialMs > firstMs && trialMs < lastMs ? valueAt(trialMs) : Infinity;
        if (trial < value) [timeMs, value] = [trialMs, trial];
      }
    }
    if (value < best.value) best = { timeMs, value };
  }
  return best;
}

/** The minimum of `measure` over the times at which `subjectAt` gives a value. Infinity if it never does. */
export function leastOf<Subject>(
  timesMs: readonly number[],
  subjectAt: (timeMs: number) => Subject | undefined,
  measure: (subject: Subject) => number,
): Minimum {
  return lowestOver(timesMs, (timeMs) => {
    const subject = subjectAt(timeMs);
    return subject === undefined ? Infinity : measure(subject);
  });
}

/** The greatest such measure, or −Infinity. */
export function greatestOf<Subject>(
  timesMs: readonly number[],
  subjectAt: (timeMs: number) => Subject | undefined,
  measure: (subject: Subject) => number,
): number {
  return 0 - leastOf(timesMs, subjectAt, (subject) => -measure(subject)).value;
}
