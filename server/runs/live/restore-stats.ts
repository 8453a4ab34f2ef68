import { startsAfresh } from "../../../shared/protocol/events.ts";
import type { LoadedScene } from "../../../shared/protocol/targets.ts";
import type { RunJournal } from "../journal/run-journal.ts";
import { RunStats } from "../scoring/run-stats.ts";

/** A run without an end takes its figures from at most this many events, so that a restart stays quick. */
const MOST_EVENTS = 300_000;
const SCORED_TYPES = ["command", "handover", "handover-failed", "route", "alarm", "action", "clock"];

/** Figures that begin at the run's last jump, or at its oldest event that is still kept. */
function sinceLastJump(run: RunJournal, loaded: LoadedScene): { stats: RunStats; afterSeq: number } {
  const jumpSeq = run.clockEvents().findLast(startsAfresh)?.seq ?? 0;
  const afterSeq = Math.max(jumpSeq, run.firstSeq, run.lastSeq - MOST_EVENTS);
  const [first] = run.scan({ afterSeq: afterSeq - 1, beforeSeq: Infinity, limit: 1 });
  const stats = new RunStats(loaded, first ? Date.parse(first.time) : run.timeMs);
  const { occupancy, routes } = run.boardAt(afterSeq);
  for (const { loop, transmitters, unconfirmed: unknown, evidence } of occupancy)
    stats.loops.get(loop)?.set({ transmitters, unknown, evidence }, stats.startMs);
  for (const route of routes) stats.take(route);
  for (const note of run.notes("fault")) if (note.seq < afterSeq) stats.note(note);
  return { stats, afterSeq };
}

/** A run's figures up to where its journal ends. */
export function restoreStats(run: RunJournal, loaded: LoadedScene): RunStats {
  const { scenario } = run.record;
  const { stats, afterSeq } = scenario
    ? { stats: new RunStats(loaded, scenario.startMs, scenario.endMs), afterSeq: 0 }
    : sinceLastJump(run, loaded);
  for (const entry of run.entriesAfter(afterSeq, SCORED_TYPES)) {
    if ("time" in entry) stats.take(entry);
    else stats.note(entry);
  }
  return stats;
}
