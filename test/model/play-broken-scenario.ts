import { isDeepStrictEqual } from "node:util";
import { newRunOf } from "../../server/runs/journal/pick-run.ts";
import { HeadlessRun } from "../../server/runs/rehearsal/simulate.ts";
import type { Score } from "../../shared/protocol/score.ts";
import { ModelFolder } from "./bench/model-folder.ts";
import { ModelServer } from "./bench/model-server.ts";
import type { VirtualTime } from "./bench/virtual-time.ts";
import { Violation } from "./oracle/violation.ts";
import { millisecondsOf, scenarioOf } from "./scenario-of.ts";
import { constellationOf } from "./scenes.ts";
import type { BrokenScenario } from "./sequence.ts";
import type { Tally } from "./tally.ts";

/** Runs to an instant and pauses there, as `step` does. */
async function runTo(server: ModelServer, timeMs: number) {
  await server.request(async () => {
    const { run } = server;
    await run?.perform(({ clock, scheduler }) => clock.set({ timeMs: Math.max(timeMs, scheduler.nowMs) }));
  });
}

function differences(live: Score | undefined, headless: Score) {
  return (Object.keys(headless) as (keyof Score)[])
    .filter((key) => !isDeepStrictEqual(live?.[key], headless[key]))
    .map((key) => `${key} is ${JSON.stringify(live?.[key])}, and headless ${JSON.stringify(headless[key])}`);
}

/** Throws a `Violation` unless a scenario that is restarted and branched scores exactly as one that is not. */
export async function playBrokenScenario(
  { scenario: spec, breaks }: BrokenScenario,
  time: VirtualTime,
  tally: Tally,
) {
  const scenario = scenarioOf(spec);
  const folder = new ModelFolder();
  const serve = async () => {
    const started = new ModelServer(time);
    await started.serve(folder, newRunOf(scenario, false), { rate: 1, paused: true });
    return started;
  };
  let server = await serve();
  /** A branch leaves out the scenario's actions from here on, for a trainee to take. */
  let branchedMs = Infinity;
  for (const { atS, by } of breaks) {
    const atMs = scenario.startMs + millisecondsOf(atS);
    const { host } = server;
    tally.count(`break: ${by}`);
    tally.count("steps");
    await runTo(server, atMs);
    if (by === "branch") {
      // Often a branch is made from the middle of what was recorded.
      await runTo(server, Math.min(atMs + (millisecondsOf(atS) % 2) * 600_000, scenario.endMs));
      await server.branch(() => atMs);
      branchedMs = Math.min(branchedMs, atMs);
      continue;
    }
    if (by === "stop") await server.request(() => host.stop());
    server.process.alive = false;
    server = await serve();
  }
  await runTo(server, scenario.endMs);

  const steps = scenario.steps.filter((step) => "fault" in step || step.atMs <= branchedMs);
  const headless = new HeadlessRun({ ...scenario, steps }, constellationOf(scenario.scene));
  headless.runUntil(scenario.endMs);
  const [difference] = differences(server.run?.score, headless.score);
  if (difference) throw new Violation("scores unlike the unbroken run", difference);
  tally.count("checked: broken scenario scores as the unbroken one");
}
