import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import type { Constellation } from "../../../shared/orbit/constellation.ts";
import type { State } from "../../../shared/orbit/states.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { clipped, type Interval } from "../../../shared/time/interval.ts";
import { isoTime } from "../../../shared/time/units.ts";
import type { Warn } from "../../input/files/warnings.ts";

/** What is to be exported, and where its warnings and progress go. */
export interface ExportJob extends Interval {
  readonly scene: Scene;
  readonly constellation: Constellation;
  readonly satellites: readonly string[];
  readonly stepMs: number;
  readonly warn: Warn;
  /** `share` runs from 0 to 1. */
  readonly progress: (share: number) => void;
}

/** About 10 GB as an OEM. */
const MAX_SAMPLES = 100_000_000;

/** Refuses a job with too many samples for this many satellites or loops. */
export function checkSize({ fromMs, toMs, stepMs }: ExportJob, series: number): void {
  const samples = (Math.ceil((toMs - fromMs) / stepMs) + 1) * series;
  if (samples <= MAX_SAMPLES) return;
  throw new InputError(
    `this export would hold ${samples} samples, and the limit is ${MAX_SAMPLES}. Use fewer --hours or a longer --step.`,
  );
}

/** Every step from the start, and then the end itself. */
export function* instantsOf({ fromMs, toMs }: Interval, stepMs: number): Generator<number> {
  for (let timeMs = fromMs; timeMs < toMs; timeMs += stepMs) yield timeMs;
  yield toMs;
}

/** The intervals in which a satellite can be propagated. Warns if they do not cover the whole job. */
export function propagatedIntervals(job: ExportJob, satellite: string): Interval[] {
  const { faultOf } = job.constellation;
  if (!faultOf) return [{ fromMs: job.fromMs, toMs: job.toMs }];
  const intervals: Interval[] = [];
  let firstFault: string | undefined;
  let isOpen = false;
  for (const timeMs of instantsOf(job, job.stepMs)) {
    const fault = faultOf(satellite, timeMs);
    if (fault) firstFault ??= `first at ${isoTime(timeMs)}: ${fault}`;
    else intervals.push({ fromMs: (isOpen ? intervals.pop()?.fromMs : undefined) ?? timeMs, toMs: timeMs });
    isOpen = !fault;
  }
  if (firstFault)
    job.warn(`${quoted(satellite)} is left out wherever it cannot be propagated, ${firstFault}.`);
  // A reader must not interpolate across a manoeuvre, a change of elements, or a gap between two samples.
  const pieces = job.constellation.piecesOf?.(satellite);
  if (!pieces) return intervals;
  return intervals
    .flatMap((interval) => pieces.map((piece) => clipped(piece, interval)))
    .filter(({ fromMs, toMs }) => fromMs <= toMs);
}

/** The Earth-fixed states of the job's satellite at `index`, through one of its intervals. */
export function* statesThrough(
  job: ExportJob,
  index: number,
  interval: Interval,
): Generator<[timeMs: number, state: State]> {
  const { constellation, satellites, fromMs, toMs, stepMs, progress } = job;
  for (const timeMs of instantsOf(interval, stepMs)) {
    const state = constellation.stateOf(satellites[index] ?? "", timeMs);
    if (state) yield [timeMs, state];
    progress((index + (timeMs - fromMs) / (toMs - fromMs + 1)) / satellites.length);
  }
}
