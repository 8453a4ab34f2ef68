import { InputError } from "../../../shared/errors/input-error.ts";
import { isoTime } from "../../../shared/time/units.ts";
import type { ServerOptions } from "../../api/server.ts";
import type { NewRun } from "../../runs/journal/journal.ts";
import { newRunOf } from "../../runs/journal/pick-run.ts";
import { SYSTEM_TIME } from "../../simulation/kernel/clock.ts";
import { sceneAt } from "./scene-flags.ts";

export interface ServeFlags extends ServerOptions {
  start?: string;
  rate: number;
  paused?: boolean;
  live?: boolean;
  adapters: boolean;
  data?: string;
  keepMb: number;
  seed?: number;
  scenario?: string;
  trainee?: boolean;
  debrief?: string;
  simulate?: string[];
  lockstep?: string[];
  lockstepTimeout: number;
  redis?: string;
}

/** The run that the config, or `--scenario`, and the other flags ask for. */
export async function wantedRun(config: string | undefined, flags: ServeFlags): Promise<NewRun> {
  if (flags.scenario === undefined) {
    if (flags.trainee) throw new InputError("--trainee needs a --scenario.");
    const start = flags.live || flags.start === "now" ? isoTime(SYSTEM_TIME.utcMs()) : flags.start;
    const { scene, timeMs } = await sceneAt(config ?? "n4", "--start", start);
    return { scene, scenario: null, trainee: false, seed: flags.seed ?? 1, startMs: timeMs };
  }
  const [{ findScenarios }, { loadScenario }] = await Promise.all([
    import("../../input/scenario-files/find-scenarios.ts"),
    import("../../input/scenario-files/load-scenario.ts"),
  ]);
  const [file, ...more] = findScenarios(flags.scenario);
  if (file === undefined || more.length > 0)
    throw new InputError(`--scenario takes one scenario, and ${flags.scenario} holds several.`);
  const scenario = loadScenario(file);
  if (
    config !== undefined &&
    (await sceneAt(config, "--start", undefined)).scene.name !== scenario.scene.name
  ) {
    throw new InputError(`${file} runs on its own config, ${scenario.scene.name}. Leave ${config} out.`);
  }
  return newRunOf({ ...scenario, seed: flags.seed ?? scenario.seed }, flags.trainee === true);
}
