import type { Rules } from "../../../shared/protocol/rules.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Plan } from "../switching/plan.ts";

/** All that an action is judged against. */
export interface DecisionInputs {
  readonly scene: Scene;
  readonly plan: Plan;
  readonly nowMs: number;
  /** The devices and links that cannot be counted on now, each with words such as "reports a fault". */
  readonly failed: ReadonlyMap<string, string>;
  /** The action is a scenario's own, whoever it names as its author. */
  readonly scripted: boolean;
}

/** What an action would make of the rules. A refusal is an InputError instead. */
export interface Decision {
  readonly rules: Rules;
  /** A sentence for the operator and the journal. */
  readonly done: string;
}

/** Time for two schedules to arrive, beyond the payload's own delay. */
const DELIVERY_MS = SECOND_MS;

/** How long before a handover the payloads must be told of it. */
export function noticeMsOf({ scene, plan }: DecisionInputs): number {
  return scene.switching.switchOnDelayS * SECOND_MS + Math.abs(plan.marginMs) + DELIVERY_MS;
}

export function including(list: readonly string[], more: readonly string[]): string[] {
  return [...new Set([...list, ...more])];
}

export function without(list: readonly string[], less: readonly string[]): string[] {
  return list.filter((item) => !less.includes(item));
}
