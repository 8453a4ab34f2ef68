import type { Constellation, Pass } from "../../../shared/orbit/constellation.ts";
import { distance } from "../../../shared/orbit/vector.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import { csvLine } from "../formats/csv.ts";
import type { ExportJob } from "./sampling.ts";

export interface Handover {
  readonly time: string;
  readonly loop: string;
  /** Null where a gap ends, in which nobody held the loop. */
  readonly outgoing: string | null;
  /** Null where such a gap begins. */
  readonly incoming: string | null;
  /** Null unless there are two partners, and both can be propagated. */
  readonly separationKm: number | null;
}

interface Change extends Pick<Handover, "loop" | "outgoing" | "incoming"> {
  readonly timeMs: number;
}

const PASSES_PER_BATCH = 50;

function changesOf(passes: readonly Pass[]): Change[] {
  return passes.flatMap(({ loop, satellite, entryMs, exitMs }, index) => {
    const before = passes[index - 1];
    const outgoing = before?.exitMs === entryMs ? before.satellite : null;
    const entry = { timeMs: entryMs, loop, outgoing, incoming: satellite };
    if (passes[index + 1]?.entryMs === exitMs) return [entry];
    return [entry, { timeMs: exitMs, loop, outgoing: satellite, incoming: null }];
  });
}

function batchOf(constellation: Constellation, fromMs: number, toMs: number): Handover[] {
  const changes = constellation.loops
    .flatMap(({ id }) => changesOf(constellation.passesOf(id, fromMs - 1, toMs)))
    .filter(({ timeMs }) => timeMs >= fromMs && timeMs < toMs);
  // The sort is stable, so simultaneous handovers stay in the order of their loops.
  return changes
    .sort((a, b) => a.timeMs - b.timeMs)
    .map(({ timeMs, loop, outgoing, incoming }) => {
      const [a, b] = [outgoing, incoming].map((id) =>
        id === null ? undefined : constellation.stateOf(id, timeMs),
      );
      const separationKm = a && b ? Math.round(distance(a.positionKm, b.positionKm) * 1000) / 1000 : null;
      return { time: isoTime(timeMs), loop, outgoing, incoming, separationKm };
    });
}

/** The handovers of [fromMs, toMs), by time and then loop. Memory doesn't grow with the span. */
export function* handoversOf(
  constellation: Constellation,
  fromMs: number,
  toMs: number,
): Generator<Handover> {
  const batchMs = Math.ceil(constellation.dwellS * SECOND_MS * PASSES_PER_BATCH);
  for (let startMs = fromMs; startMs < toMs; startMs += batchMs) {
    yield* batchOf(constellation, startMs, Math.min(startMs + batchMs, toMs));
  }
}

/** The handovers of these loops, as CSV. */
export function* scheduleText(
  { constellation, fromMs, toMs, progress }: ExportJob,
  loops: readonly string[],
): Generator<string> {
  yield csvLine(["time", "loop", "outgoing", "incoming", "separationKm"]);
  for (const { time, loop, outgoing, incoming, separationKm } of handoversOf(constellation, fromMs, toMs)) {
    if (loops.includes(loop)) yield csvLine([time, loop, outgoing, incoming, separationKm]);
    progress((Date.parse(time) - fromMs) / (toMs - fromMs));
  }
}
