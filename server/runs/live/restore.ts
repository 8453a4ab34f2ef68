import { createConstellation } from "../../../shared/orbit/create-constellation.ts";
import type { Board } from "../../../shared/protocol/board.ts";
import type { LoadedScene } from "../../input/configs/targets.ts";
import { bulkSgp4 } from "../../simulation/bulk-sgp4.ts";
import type { Clock } from "../../simulation/kernel/clock.ts";
import { playScript } from "../../simulation/script.ts";
import type { SimulationOptions } from "../../simulation/simulation.ts";
import { Simulation } from "../../simulation/simulation.ts";
import { allEvents } from "../journal/event-store.ts";
import type { RunJournal } from "../journal/run-journal.ts";
import { RunStatistics } from "../scoring/run-statistics.ts";

/** A scenario's score covers all of it. Any other run's figures begin anew, and only its faults carry over. */
function statisticsOf(run: RunJournal, loaded: LoadedScene): RunStatistics {
  const { scenario } = run.record;
  const statistics = scenario
    ? new RunStatistics(loaded, scenario.startMs, scenario.endMs)
    : new RunStatistics(loaded, run.timeMs);
  for (const note of run.notes(scenario ? undefined : "fault")) statistics.note(note);
  if (scenario)
    for (const event of allEvents(run, { afterSeq: 0, beforeSeq: Infinity })) statistics.take(event);
  return statistics;
}

/** A simulation that goes on from where a run's journal ends, which for a new run is its start. */
export function restore(
  run: RunJournal,
  clock: Clock,
  devices: Pick<SimulationOptions, "claimed" | "lockstep">,
): { simulation: Simulation; statistics: RunStatistics; board: Board } {
  const { scene, scenario, seed, trainee } = run.record;
  const board = run.boardAt(run.lastSeq);
  const loaded = { scene, constellation: createConstellation(scene.orbits, bulkSgp4) };
  const statistics = statisticsOf(run, loaded);
  const faults = [...statistics.faults.values()];
  const simulation = new Simulation(loaded, clock, { seed, board, faults, ...devices });
  statistics.follow(simulation.log);
  if (scenario) playScript(simulation, scenario.steps, statistics.nextStep, trainee);
  return { simulation, statistics, board };
}
