import type { Constellation } from "../../../shared/orbit/constellation.ts";
import { distance } from "../../../shared/orbit/vector.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import { csvLine } from "../formats/csv.ts";
import type { ExportJob } from "./sampling.ts";

export interface HandoverRow {
  readonly time: string;
  readonly loop: string;
  /** Null where a gap ends, in which nobody held the loop. */
  readonly outgoing: string | null;
  /** Null where such a gap begins. */
  readonly incoming: string | null;
  /** Null unless there are two partners, and both can be propagated. */
  readonly separationKm: number | null;
}

const PASSES_PER_BATCH = 50;

function batchOf(constellation: Constellation, fromMs: number, toMs: number): HandoverRow[] {
  const rows: HandoverRow[] = [];
  const add = (loop: string, timeMs: number, outgoing: string | null, incoming: string | null): void => {
    if (timeMs < fromMs || timeMs >= toMs) return;
    const [a, b] = [outgoing, incoming].map((id) => id !== null && constellation.stateOf(id, timeMs));
    const separationKm = a && b ? Math.round(distance(a.positionKm, b.positionKm) * 1000) / 1000 : null;
    rows.push({ time: isoTime(timeMs), loop, outgoing, incoming, separationKm });
  };
  for (const { id: loop } of constellation.loops) {
    const passes = constellation.passesOf(loop, fromMs - 1, toMs);
    for (const [index, { satellite, entryMs, exitMs }] of passes.entries()) {
      const before = passes[index - 1];
      add(loop, entryMs, before?.exitMs === entryMs ? before.satellite : null, satellite);
      if (passes[index + 1]?.entryMs !== exitMs) add(loop, exitMs, satellite, null);
    }
  }
  // ISO times sort as text. The sort is stable, so simultaneous handovers stay in the order of their loops.
  return rows.sort((a, b) => Number(a.time > b.time) - Number(a.time < b.time));
}

/** The handovers of [fromMs, toMs), by time and then loop. Memory doesn't grow with the span. */
export function* handoverRows(
  constellation: Constellation,
  fromMs: number,
  toMs: number,
): Generator<HandoverRow> {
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
  for (const { time, loop, outgoing, incoming, separationKm } of handoverRows(constellation, fromMs, toMs)) {
    if (loops.includes(loop)) yield csvLine([time, loop, outgoing, incoming, separationKm]);
    progress((Date.parse(time) - fromMs) / (toMs - fromMs));
  }
}
