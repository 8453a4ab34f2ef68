import { createConstellation } from "../../../shared/orbit/create-constellation.ts";
import type { Board } from "../../../shared/protocol/board.ts";
import type { World } from "../../input/configs/targets.ts";
import { bulkSgp4 } from "../../simulation/bulk-sgp4.ts";
import { Clock, type WallTime } from "../../simulation/kernel/clock.ts";
import { Engine } from "../../simulation/simulation.ts";
import { allEvents } from "../journal/event-store.ts";
import type { RunJournal } from "../journal/run-journal.ts";
import { playScript } from "../rehearsal/script.ts";
import { Tally } from "../scoring/tally.ts";

/** A scenario's score covers all of it. Any other run's figures begin anew, and only its faults carry over. */
function tallyOf(run: RunJournal, world: World): Tally {
  const { scenario } = run.record;
  const tally = scenario ? new Tally(world, scenario.startMs, scenario.endMs) : new Tally(world, run.timeMs);
  for (const note of run.notes(scenario ? undefined : "fault")) tally.note(note);
  if (scenario) for (const event of allEvents(run, { afterSeq: 0, beforeSeq: Infinity })) tally.take(event);
  return tally;
}

/** An engine that goes on from where a run's journal ends, which for a new run is its start. */
export function restore(
  run: RunJournal,
  rate: number,
  wall?: WallTime,
): { engine: Engine; tally: Tally; board: Board } {
  const { scene, scenario, seed, trainee } = run.record;
  const board = run.boardAt(run.lastSeq);
  const constellation = createConstellation(scene.orbits, bulkSgp4);
  const tally = tallyOf(run, { scene, constellation });
  const faults = [...tally.faults.values()];
  const engine = new Engine(scene, new Clock(run.timeMs, rate, wall), { seed, board, faults, constellation });
  tally.follow(engine.log);
  if (scenario) playScript(engine, scenario.steps, tally.nextStep, trainee);
  return { engine, tally, board };
}
