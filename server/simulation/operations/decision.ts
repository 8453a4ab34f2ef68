import type { Rules } from "../../../shared/protocol/rules.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import type { Plan } from "../switching/plan.ts";

/** All that an action is judged against. */
export interface DecisionInputs {
  readonly scene: Scene;
  readonly plan: Plan;
  readonly nowMs: number;
  /** The action is a scenario's own, whoever it names as its author. */
  readonly scripted: boolean;
}

/** What an action would make of the rules. A refusal is an InputError instead. */
export interface Decision {
  readonly rules: Rules;
  /** A sentence for the operator and the journal. */
  readonly done: string;
}

export function including(list: readonly string[], more: readonly string[]): string[] {
  return [...new Set([...list, ...more])];
}

export function without(list: readonly string[], less: readonly string[]): string[] {
  return list.filter((item) => !less.includes(item));
}
