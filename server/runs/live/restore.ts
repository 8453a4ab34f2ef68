import { createConstellation } from "../../../shared/orbit/orbits.ts";
import type { Board } from "../../../shared/protocol/board.ts";
import type { LoadedScene } from "../../../shared/protocol/targets.ts";
import { bulkSgp4 } from "../../simulation/bulk-sgp4.ts";
import type { Clock } from "../../simulation/kernel/clock.ts";
import { playScript } from "../../simulation/script.ts";
import { Simulation, type SimulationOptions } from "../../simulation/simulation.ts";
import { allEvents } from "../journal/event-store.ts";
import type { RunJournal } from "../journal/run-journal.ts";
import { RunStats } from "../scoring/run-stats.ts";

/** A scenario's score covers all of it. Any other run's figures begin anew, and only its faults carry over. */
function statsOf(run: RunJournal, loaded: LoadedScene): RunStats {
  const { scenario } = run.record;
  const stats = scenario
    ? new RunStats(loaded, scenario.startMs, scenario.endMs)
    : new RunStats(loaded, run.timeMs);
  for (const note of run.notes(scenario ? undefined : "fault")) stats.note(note);
  if (scenario) for (const event of allEvents(run, { afterSeq: 0, beforeSeq: Infinity })) stats.take(event);
  return stats;
}

/** A simulation that goes on from where a run's journal ends, which for a new run is its start. */
export function restore(
  run: RunJournal,
  clock: Clock,
  devices: Pick<SimulationOptions, "claimed" | "lockstep">,
): { simulation: Simulation; stats: RunStats; board: Board } {
  const { scene, scenario, seed, trainee } = run.record;
  const board = run.boardAt(run.lastSeq);
  const loaded = { scene, constellation: createConstellation(scene.orbits, bulkSgp4) };
  const stats = statsOf(run, loaded);
  const faults = [...stats.faults.values()];
  const simulation = new Simulation(loaded, clock, { seed, board, faults, ...devices });
  stats.follow(simulation.log);
  if (scenario) playScript(simulation, scenario.steps, stats.nextStep, trainee);
  return { simulation, stats, board };
}
