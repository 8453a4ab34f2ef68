import type { Rules } from "../../../shared/protocol/rules.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import type { Plan } from "../switching/plan.ts";

/** All that an action is judged against. */
export interface DecisionInputs {
  readonly scene: Scene;
  readonly plan: Plan;
  readonly nowMs: number;
}

/** What an action would make of the rules. A refusal is an InputError instead. */
export interface Decision {
  readonly rules: Rules;
  /** A sentence for the operator and the journal. */
  readonly done: string;
}
