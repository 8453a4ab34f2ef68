import { isDeepStrictEqual } from "node:util";
import { orbitSourceOf } from "../../../shared/orbit/orbits.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import type { Scenario } from "../../input/scenario-files/scenario.ts";
import type { Journal, NewRun } from "./journal.ts";
import type { RunJournal } from "./run-journal.ts";

export function newRunOf(scenario: Scenario, trainee: boolean): NewRun {
  const { name, description, briefing, scene, startMs, endMs, seed, steps, expectations } = scenario;
  const stored = { name, description, briefing, startMs, endMs, seed, steps, expectations };
  return { scene, scenario: stored, trainee, seed, startMs };
}

function orbitsIdentityOf({ orbits }: Scene): unknown {
  return JSON.parse(JSON.stringify({ ...orbits, staleAfterDays: undefined }));
}

/** What makes two runs the same: all that the journal stores of them, but for what changes no switch. */
function identityOf({ scene, scenario, trainee }: NewRun): unknown {
  const orbits = orbitsIdentityOf(scene);
  return JSON.parse(
    JSON.stringify({ scene: { ...scene, name: "", description: "", orbits }, scenario, trainee }),
  );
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

/** A run that is continued takes the `staleAfterDays` that its config has now, if it flies that config's orbits. */
export function withStaleLimitOf({ scene }: NewRun, run: RunJournal, journal: Journal): RunJournal {
  const stored = run.record.scene;
  const differsInLimit =
    isDeepStrictEqual(orbitsIdentityOf(stored), orbitsIdentityOf(scene)) &&
    orbitSourceOf(stored.orbits).staleAfterDays !== orbitSourceOf(scene.orbits).staleAfterDays;
  return differsInLimit ? journal.amend(run, { ...stored, orbits: scene.orbits }) : run;
}
