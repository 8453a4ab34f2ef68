import type { Expectation, Scenario } from "../../server/input/scenario-files/scenario.ts";
import { SECOND_MS } from "../../shared/time/units.ts";
import { EPOCH_MS, SCENES } from "./scenes.ts";
import type { ScenarioSpec } from "./sequence.ts";

/** Some that a good run meets, and some that only a bad one does. */
const EXPECTATIONS: Expectation[] = [
  { metric: "darkS", of: "L1", max: 60 },
  { metric: "darkS", of: "L2", max: 60 },
  { metric: "darkS", of: "L1", min: 1 },
  { metric: "overlapS", max: 60 },
  { metric: "outsideLoopS", max: 0 },
  { metric: "alarms", max: 0 },
  { metric: "switchErrorMs", max: 500 },
];

export const millisecondsOf = (seconds: number) => Math.round(seconds * SECOND_MS);

export function scenarioOf({ scene, startS, durationS, steps }: ScenarioSpec): Scenario {
  const startMs = EPOCH_MS + millisecondsOf(startS);
  return {
    name: "model",
    description: "",
    briefing: "",
    scene: SCENES[scene],
    startMs,
    endMs: startMs + millisecondsOf(durationS),
    seed: 1,
    steps: steps.map((step) => {
      const atMs = startMs + millisecondsOf(step.atS);
      if ("action" in step) return { atMs, action: step.action, by: "scenario", refused: false };
      return {
        atMs,
        fault: step.fault,
        forMs: step.forS === undefined ? undefined : millisecondsOf(step.forS),
      };
    }),
    expectations: EXPECTATIONS,
  };
}
