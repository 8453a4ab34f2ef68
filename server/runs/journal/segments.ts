import { InputError } from "../../../shared/errors/input-error.ts";
import { isJump } from "../../../shared/protocol/events.ts";
import { isoTime } from "../../../shared/time/units.ts";
import type { RunJournal } from "./run-journal.ts";

/** A part of a run between two jumps, in which time only runs forward. */
export interface Segment {
  readonly firstSeq: number;
  readonly lastSeq: number;
  readonly startMs: number;
  readonly endMs: number;
}

/** In the order in which they were run. There is at least one. */
export function segmentsOf(run: RunJournal): [Segment, ...Segment[]] {
  const { lastSeq } = run;
  const [first] = run.scan({ afterSeq: 0, beforeSeq: lastSeq + 1, limit: 1 });
  if (!first) throw new InputError(`Run ${run.record.id} has no events.`);
  const jumps = run
    .clockEvents()
    .filter(isJump)
    .filter(({ seq }) => seq > first.seq && seq <= lastSeq);
  const segmentFrom = ({ seq, time }: { seq: number; time: string }, index: number): Segment => {
    const left = jumps[index];
    const endMs = left?.from === undefined ? Math.round(run.timeMs) : Date.parse(left.from);
    return { firstSeq: seq, lastSeq: left ? left.seq - 1 : lastSeq, startMs: Date.parse(time), endMs };
  };
  return [segmentFrom(first, 0), ...jumps.map((jump, index) => segmentFrom(jump, index + 1))];
}

/** The segment that an instant lies in: `preferred` if it can be, or else the one run last. */
export function segmentAt(segments: readonly Segment[], timeMs: number, preferred?: Segment): Segment {
  const holds = ({ startMs, endMs }: Segment): boolean => startMs <= timeMs && timeMs <= endMs;
  const segment = preferred && holds(preferred) ? preferred : segments.findLast(holds);
  if (segment) return segment;
  const spans = segments.slice(-3).map(({ startMs, endMs }) => `${isoTime(startMs)} to ${isoTime(endMs)}`);
  throw new InputError(`The run was not recorded at ${isoTime(timeMs)}. It has ${spans.join(", and ")}.`);
}
