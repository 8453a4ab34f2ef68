import type { ActionInput } from "../../../../shared/protocol/actions.ts";
import type { Rules } from "../../../../shared/protocol/rules.ts";
import type { Scene } from "../../../../shared/protocol/scene.ts";
import { describePolicy } from "../../wording/describe-action.ts";
import { clockText } from "../../wording/quantities.ts";

export interface Override {
  readonly text: string;
  readonly undo?: { readonly text: string; readonly request: ActionInput };
}

/** All that still differs from the config, each with the action that undoes it. */
export function overridesOf(rules: Rules, scene: Scene, nowMs: number): Override[] {
  const overrides: Override[] = [];
  const add = (text: string, verb: string, request: ActionInput): void => {
    overrides.push({ text, undo: { text: verb, request } });
  };

  for (const target of rules.muted) add(`${target} is muted`, "Unmute", { action: "unmute", target });
  for (const target of rules.inhibited)
    add(`${target} is inhibited`, "Release", { action: "release", target });
  for (const { satellite: target, untilMs, automatic } of rules.covers) {
    const text = `${target} is covered${automatic ? " automatically" : ""}`;
    if (untilMs === null) add(text, "Release", { action: "release", target });
  }
  for (const { loop: target, plannedMs, toMs, held } of rules.moves) {
    const text = `${target}'s handover is ${held ? "held, at most until" : "moved to"} ${clockText(toMs)}`;
    if (toMs > nowMs) add(text, "Release", { action: "release-handover", target });
    else if (plannedMs > nowMs) overrides.push({ text });
  }
  for (const target of rules.out)
    add(`${target} is out of service`, "Put back", { action: "put-back", target });
  const policy = describePolicy(rules.policy ?? scene.handover);
  if (policy !== describePolicy(scene.handover))
    add(`The policy is ${policy}`, "Restore", { action: "set-policy", ...scene.handover });
  return overrides;
}
