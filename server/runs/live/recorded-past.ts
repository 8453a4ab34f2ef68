import { type Board, EMPTY_BOARD } from "../../../shared/protocol/board.ts";
import type { EventOf } from "../../../shared/protocol/events.ts";
import type { InjectedFault } from "../../../shared/protocol/faults.ts";
import type { Rules } from "../../../shared/protocol/rules.ts";
import { HOUR_MS } from "../../../shared/time/units.ts";
import { AUTO_COVER } from "../../simulation/operations/decide.ts";
import type { RunJournal } from "../journal/run-journal.ts";
import { segmentsOf } from "../journal/segments.ts";

/** What someone did to a run. */
export type RecordedInput = { readonly timeMs: number } & (
  | { readonly rules: Rules }
  | { readonly fault: InjectedFault }
  | { readonly resend: EventOf<"action"> }
);

/** An earlier state of a run, and all that was done to it from then to the end of its journal. */
export interface RecordedPast {
  readonly startMs: number;
  readonly board: Board;
  readonly faults: readonly InjectedFault[];
  readonly inputs: readonly RecordedInput[];
}

/** After this long without a fault, simulated devices are as if there had never been one. */
const SETTLING_MS = HOUR_MS;

function faultsBefore(run: RunJournal, seq: number): InjectedFault[] {
  const notes = run.notes("fault").filter((note) => note.seq < seq);
  return [
    ...new Map(
      notes.flatMap((note) => (note.type === "fault" ? [[note.fault.id, note.fault]] : [])),
    ).values(),
  ];
}

function inputsAfter(run: RunJournal, afterSeq: number): RecordedInput[] {
  const inputs: RecordedInput[] = [];
  let automaticSeq = -1;
  for (const entry of run.entriesAfter(afterSeq, ["rules", "action"])) {
    const timeMs = Math.min("time" in entry ? Date.parse(entry.time) : entry.timeMs, run.timeMs);
    if (entry.type === "fault") inputs.push({ timeMs, fault: entry.fault });
    // Automatic cover will act again by itself.
    if (entry.type === "rules" && entry.seq !== automaticSeq + 1) inputs.push({ timeMs, rules: entry.rules });
    if (entry.type !== "action" || entry.refused) continue;
    if (entry.by === AUTO_COVER) automaticSeq = entry.seq;
    if (entry.request.action === "resend") inputs.push({ timeMs, resend: entry });
  }
  return inputs;
}

/** The latest instant, not before `earliestMs`, at which no fault had been active for a while. */
function lastCalmMs(faults: readonly InjectedFault[], earliestMs: number, endMs: number): number {
  let calmMs = endMs - SETTLING_MS;
  for (const { startMs, endMs: faultEndMs } of faults.toSorted((a, b) => b.startMs - a.startMs)) {
    if ((faultEndMs ?? Infinity) > calmMs - SETTLING_MS) calmMs = Math.min(calmMs, startMs - SETTLING_MS);
  }
  return Math.max(earliestMs, calmMs);
}

/** The run's state at the end of its journal, with no past to run again. */
export function presentOf(run: RunJournal): RecordedPast {
  return {
    startMs: run.timeMs,
    board: run.boardAt(run.lastSeq),
    faults: faultsBefore(run, Infinity),
    inputs: [],
  };
}

/** A scenario from its start. Any other run from before the faults that still bear on it, or from its last jump. */
export function pastOf(run: RunJournal): RecordedPast {
  const { scenario } = run.record;
  if (scenario && run.firstSeq === 1)
    return { startMs: scenario.startMs, board: EMPTY_BOARD, faults: [], inputs: inputsAfter(run, 0) };
  const segments = segmentsOf(run);
  const { firstSeq, lastSeq, startMs: earliestMs } = segments.at(-1) ?? segments[0];
  const startMs = Math.min(
    run.timeMs,
    lastCalmMs(faultsBefore(run, Infinity), earliestMs, Math.floor(run.timeMs)),
  );
  const seq = startMs > earliestMs ? run.seqAt(startMs, firstSeq, lastSeq) : firstSeq;
  return { startMs, board: run.boardAt(seq), faults: faultsBefore(run, seq), inputs: inputsAfter(run, seq) };
}
