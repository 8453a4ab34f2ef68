import type { Score } from "../../../shared/protocol/score.ts";
import type { Scenario } from "../../input/scenario-files/scenario.ts";
import { Clock } from "../../simulation/kernel/clock.ts";
import { Engine } from "../../simulation/simulation.ts";
import { scoreOf } from "../scoring/score.ts";
import { Tally } from "../scoring/tally.ts";
import { playScript } from "./script.ts";

const PROGRESS_STEPS = 200;

export interface Rehearsed {
  readonly scenario: Scenario;
  readonly tally: Tally;
  readonly score: Score;
}

/**
 * Runs a scenario as fast as it can. `equip` gives the engine its adapters, and whatever else is to listen.
 * `onProgress` gets the share that is done, and the time reached.
 */
export function rehearse(
  scenario: Scenario,
  equip: (engine: Engine) => void,
  onProgress?: (share: number, timeMs: number) => void,
): Rehearsed {
  const { scene, startMs, endMs, seed } = scenario;
  const engine = new Engine(scene, new Clock(startMs), { seed });
  const tally = new Tally(engine, startMs, endMs);
  tally.follow(engine.log);
  equip(engine);
  playScript(engine, scenario.steps, 0, false);
  for (let step = 1; step <= PROGRESS_STEPS; step++) {
    engine.runUntil(startMs + Math.round(((endMs - startMs) * step) / PROGRESS_STEPS));
    onProgress?.(step / PROGRESS_STEPS, engine.timeline.nowMs);
  }
  return { scenario, tally, score: scoreOf(tally, endMs, scenario) };
}
