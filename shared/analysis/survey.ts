import { type Constellation, holderPointKm, type Pass } from "../orbit/constellation.ts";
import type { State } from "../orbit/states.ts";
import { distance, type Vector } from "../orbit/vector.ts";
import type { Interval } from "../time/interval.ts";
import { SECOND_MS } from "../time/units.ts";

/** The path that a loop's holders fly. */
export interface LoopTrack {
  readonly id: string;
  /** Rising instants along whole passes, with the first and the last millisecond of each. */
  readonly timesMs: readonly number[];
  /** Earth-fixed, at those instants at which the holder can be propagated. */
  readonly pointsKm: readonly Vector[];
  readonly passes: readonly Pass[];
  /** The time within the span for which nobody holds the loop. Only an imported fleet has any. */
  readonly unheldS: number;
  holderAt(timeMs: number): State | undefined;
}

/** A constellation, sampled for long enough to show every motion of its loops. Every analysis starts from one. */
export interface Survey extends Interval {
  readonly constellation: Constellation;
  /** In the constellation's order. */
  readonly loops: readonly LoopTrack[];
  /** Rising instants over the span, with both sides of every handover. */
  readonly timesMs: readonly number[];
}

const MAX_DWELLS = 48;
const SAMPLES_PER_PASS = 48;
const MIN_SAMPLES = 96;
const MIN_SAMPLES_PER_DWELL = 16;
const MAX_KNOWN_STATES = 4000;
const SAME_PLACE_KM = 0.1;
/** Fractions of a dwell at which no design has a handover. */
const PROBES = [0.137, 0.611];

/** Whether each holder flies just where the one before it flew, so that one dwell shows everything. */
function repeatsEachDwell(constellation: Constellation, fromMs: number, dwells: number): boolean {
  const placeOf = (loop: string, turns: number): Vector | undefined =>
    holderPointKm(constellation, loop, fromMs + turns * constellation.dwellS * SECOND_MS);
  return constellation.loops.every(({ id }) =>
    PROBES.every((probe) => {
      const first = placeOf(id, probe);
      for (let turn = 1; turn <= dwells; turn++) {
        const later = placeOf(id, probe + turn);
        if (!first || !later || distance(first, later) > SAME_PLACE_KM) return false;
      }
      return true;
    }),
  );
}

/** Whole milliseconds from one instant to another, both included. */
export function evenTimesMs(fromMs: number, toMs: number, steps: number): number[] {
  return Array.from({ length: steps + 1 }, (_, step) =>
    Math.round(fromMs + ((toMs - fromMs) * step) / steps),
  );
}

function trackOf(constellation: Constellation, id: string, span: Interval, repeats: boolean): LoopTrack {
  const dwellMs = constellation.dwellS * SECOND_MS;
  const passes = constellation.passesOf(id, span.fromMs, span.toMs);
  // Every site and every pair of loops asks about the same instants. A Map is quickest with small integer keys.
  const known = new Map<number, State | undefined>();
  const holderAt = (timeMs: number): State | undefined => {
    const seen = known.get(timeMs - span.fromMs);
    if (seen) return seen;
    const pass = passes.find(({ entryMs, exitMs }) => entryMs <= timeMs && timeMs < exitMs);
    const state = pass && constellation.stateOf(pass.satellite, timeMs);
    if (known.size < MAX_KNOWN_STATES) known.set(timeMs - span.fromMs, state);
    return state;
  };
  const timesMs = (repeats ? passes.slice(-1) : passes).flatMap(({ entryMs, exitMs }) => {
    // A satellite that has a loop to itself never leaves it, so its pass is cut off near the span.
    const firstMs = Math.max(entryMs, span.fromMs - 2 * dwellMs);
    const lastMs = Math.min(exitMs - 1, span.toMs + 2 * dwellMs);
    const dwells = Math.max(1, Math.round((lastMs - firstMs) / dwellMs));
    return evenTimesMs(firstMs, lastMs, SAMPLES_PER_PASS * dwells);
  });
  const pointsKm = timesMs.flatMap((timeMs) => holderAt(timeMs)?.positionKm ?? []);
  const unheldMs = passes.reduce(
    (rest, pass) => rest - (Math.min(pass.exitMs, span.toMs) - Math.max(pass.entryMs, span.fromMs)),
    span.toMs - span.fromMs,
  );
  return { id, timesMs, pointsKm, passes, unheldS: unheldMs / SECOND_MS, holderAt };
}

/** `toMs`, or the end of the constellation's ephemerides if that lies between the two times. */
export function withinData({ satellites, spansOf }: Constellation, fromMs: number, toMs: number): number {
  const endMs = Math.max(...satellites.map((satellite) => spansOf?.(satellite).at(-1)?.toMs ?? Infinity));
  return endMs > fromMs ? Math.min(toMs, endMs) : toMs;
}

/**
 * Samples a constellation from `fromMs` on: for one dwell if every pass is like the last, and otherwise until
 * the ground track repeats, or for 48 dwells or to the end of its ephemerides if that is sooner.
 */
export function surveyOf(constellation: Constellation, fromMs: number): Survey {
  const dwellsToRepeat = Math.min(Math.max(constellation.repeatS / constellation.dwellS, 1), MAX_DWELLS);
  const repeats = repeatsEachDwell(constellation, fromMs, Math.ceil(dwellsToRepeat));
  const dwells = repeats ? 1 : dwellsToRepeat;
  const toMs = withinData(
    constellation,
    fromMs,
    fromMs + Math.ceil(dwells * constellation.dwellS * SECOND_MS),
  );
  const loops = constellation.loops.map(({ id }) => trackOf(constellation, id, { fromMs, toMs }, repeats));
  const handoversMs = loops
    .flatMap(({ passes }) => passes.flatMap(({ entryMs }) => [entryMs - 1, entryMs]))
    .filter((timeMs) => timeMs >= fromMs && timeMs <= toMs);
  const steps = Math.max(MIN_SAMPLES, Math.ceil(dwells * MIN_SAMPLES_PER_DWELL));
  const timesMs = [...new Set([...evenTimesMs(fromMs, toMs, steps), ...handoversMs])].sort((a, b) => a - b);
  return { constellation, fromMs, toMs, loops, timesMs };
}

/** Every two of a list, in its order. */
export function pairsOf<Item>(items: readonly Item[]): [Item, Item][] {
  return items.flatMap((a, index) => items.slice(index + 1).map((b): [Item, Item] => [a, b]));
}
