import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { applyEvent, EMPTY_BOARD } from "../../../shared/protocol/board.ts";
import type { RunEvent } from "../../../shared/protocol/events.ts";
import type { Score } from "../../../shared/protocol/score.ts";
import type { Scenario } from "../../input/scenario-files/scenario.ts";
import { bulkSgp4 } from "../../simulation/bulk-sgp4.ts";
import type { EventLog, Note } from "../../simulation/kernel/event-log.ts";
import type { Journal } from "../journal/journal.ts";
import { newRunOf } from "../journal/pick-run.ts";
import type { RunJournal } from "../journal/run-journal.ts";
import type { RunStats } from "../scoring/run-stats.ts";
import { HeadlessRun } from "./simulate.ts";

const PROGRESS_STEPS = 200;

export interface Rehearsed {
  readonly scenario: Scenario;
  readonly stats: RunStats;
  readonly score: Score;
}

export interface RehearseOptions {
  /** Where to record the run, as `serve` would have. */
  readonly journal?: Journal | undefined;
  /** Gets the share that is done. */
  readonly onProgress?: (share: number) => void;
}

/** Returns a function that stores all that has happened since its last call. */
function record(log: EventLog, journal: RunJournal): (timeMs: number) => void {
  const [events, notes]: [RunEvent[], Note[]] = [[], []];
  let board = EMPTY_BOARD;
  log.events$.subscribe((event) => events.push(event));
  log.notes$.subscribe((note) => notes.push(note));
  log.emit({ type: "clock", change: "start", rate: 1, paused: false, locked: false });
  return (timeMs) => {
    board = events.reduce(applyEvent, board);
    journal.append({ events: events.splice(0), notes: notes.splice(0), board, timeMs });
  };
}

/** Runs a scenario to its end, as fast as it can. */
export function rehearse(scenario: Scenario, { journal, onProgress }: RehearseOptions = {}): Rehearsed {
  const { scene, startMs, endMs } = scenario;
  const run = new HeadlessRun(scenario, createConstellation(scene.orbits, bulkSgp4));
  const store = journal && record(run.simulation.log, journal.create(newRunOf(scenario, false)));
  for (let step = 1; step <= PROGRESS_STEPS; step++) {
    run.runUntil(startMs + Math.round(((endMs - startMs) * step) / PROGRESS_STEPS));
    store?.(run.timeMs);
    onProgress?.(step / PROGRESS_STEPS);
  }
  return { scenario, stats: run.stats, score: run.score };
}
