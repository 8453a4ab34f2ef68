export interface Lowest {
  readonly timeMs: number;
  readonly value: number;
}

/** How many of the samples' dips are followed down. The lowest sample need not lie in the deepest dip. */
const DIPS = 3;
const FINEST_STEP_MS = 250;

/**
 * The least value of a function of time: sampled at `timesMs`, which must rise, then followed down between
 * the samples. It may jump, and be Infinity where it means nothing.
 */
export function lowestOver(timesMs: readonly number[], valueAt: (timeMs: number) => number): Lowest {
  const values = timesMs.map((timeMs) => valueAt(timeMs));
  const dips: (Lowest & { at: number })[] = [];
  values.forEach((value, at) => {
    const before = at > 0 ? (values[at - 1] ?? Infinity) : Infinity;
    if (value < before && value <= (values[at + 1] ?? Infinity))
      dips.push({ timeMs: timesMs[at] ?? 0, value, at });
  });
  let best: Lowest = { timeMs: timesMs[0] ?? 0, value: Infinity };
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

/** The least of a measure of something that may be missing at some instants. Infinity if it always is. */
export function leastOf<Subject>(
  timesMs: readonly number[],
  subjectAt: (timeMs: number) => Subject | undefined,
  measure: (subject: Subject) => number,
): Lowest {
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
