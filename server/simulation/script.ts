import { InputError } from "../../shared/errors/input-error.ts";
import { isoTime } from "../../shared/time/units.ts";
import type { ScenarioStep } from "../input/scenario-files/scenario.ts";
import type { Simulation } from "./simulation.ts";

/** Takes a step, and returns what went other than written. */
function take({ faults, operator }: Simulation, step: ScenarioStep): string | null {
  const what = `${"fault" in step ? step.fault.fault : step.action.action} at ${isoTime(step.atMs)}`;
  const mustBeRefused = "action" in step && step.refused;
  try {
    if ("fault" in step) faults.inject(step.fault, "scenario", step.forMs);
    else operator.act(step.action, step.by, true);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return mustBeRefused ? null : `${what} was refused: ${error.message}`;
  }
  return mustBeRefused ? `${what} should have been refused, and was carried out.` : null;
}

/**
 * Plays a scenario's timeline into a simulation, from step `firstIndex` on. Each step comes after all else that
 * happens at its instant. For a trainee, the actions are left out.
 */
export function playScript(
  simulation: Simulation,
  steps: readonly ScenarioStep[],
  firstIndex: number,
  trainee: boolean,
): void {
  const { scheduler, log } = simulation;
  let index = firstIndex;
  const proceed = scheduler.job("script", () => {
    let step = steps[index];
    while (step && trainee && "action" in step) step = steps[++index];
    if (!step) return;
    if (step.atMs > scheduler.nowMs) {
      scheduler.at(step.atMs, proceed);
      return;
    }
    log.note({ type: "step", index: index++, problem: take(simulation, step) });
    proceed();
  });
  proceed();
}
