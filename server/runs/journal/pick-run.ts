import { isDeepStrictEqual } from "node:util";
import type { Scenario } from "../../input/scenario-files/scenario.ts";
import type { Journal, NewRun } from "./journal.ts";
import type { RunJournal } from "./run-journal.ts";

export function newRunOf(scenario: Scenario, trainee: boolean): NewRun {
  const { name, description, briefing, scene, startMs, endMs, seed, steps, expectations } = scenario;
  const stored = { name, description, briefing, startMs, endMs, seed, steps, expectations };
  return { scene, scenario: stored, trainee, seed, startMs };
}

/** What makes two runs the same: all that the journal stores of them, but for the name and description of the config. */
function identityOf({ scene, scenario, trainee }: NewRun): unknown {
  return JSON.parse(JSON.stringify({ scene: { ...scene, name: "", description: "" }, scenario, trainee }));
}

/**
 * The run that a restart goes on with: the latest that came of serving this same config or scenario. A scenario
 * that has ended is done with, and none is taken up for live monitoring.
 */
export function runToContinue(journal: Journal, wanted: NewRun, live: boolean): RunJournal | undefined {
  const { runs } = journal;
  const identity = identityOf(wanted);
  const origins = runs.filter(
    ({ record }) =>
      record.id === record.origin && !record.branchedFrom && isDeepStrictEqual(identityOf(record), identity),
  );
  return runs.findLast(({ record: { origin, scenario, branchedFrom }, timeMs }) => {
    const open = live ? !scenario && !branchedFrom : !scenario || timeMs < scenario.endMs;
    return open && origins.some(({ record }) => record.id === origin);
  });
}
