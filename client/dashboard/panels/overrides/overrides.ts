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
  const undoing = (text: string, verb: string, request: ActionInput): Override => ({
    text,
    undo: { text: verb, request },
  });
  const { policy } = rules;
  return [
    ...rules.muted.map((target) => undoing(`${target} is muted`, "Unmute", { action: "unmute", target })),
    ...rules.inhibited.map((target) =>
      undoing(`${target} is inhibited`, "Release", { action: "release", target }),
    ),
    ...rules.covers
      .filter(({ untilMs }) => untilMs === null)
      .map(({ satellite: target, automatic }) =>
        undoing(`${target} is covered${automatic ? " automatically" : ""}`, "Release", {
          action: "release",
          target,
        }),
      ),
    ...rules.moves
      .filter(({ plannedMs, toMs }) => Math.max(plannedMs, toMs) > nowMs)
      .map(({ loop: target, toMs, held }) => {
        const text = `${target}'s handover is ${held ? "held, at most until" : "moved to"} ${clockText(toMs)}`;
        return toMs > nowMs ? undoing(text, "Release", { action: "release-handover", target }) : { text };
      }),
    ...rules.out.map((target) =>
      undoing(`${target} is out of service`, "Put back", { action: "put-back", target }),
    ),
    ...(policy && describePolicy(policy) !== describePolicy(scene.handover)
      ? [
          undoing(`The policy is ${describePolicy(policy)}`, "Restore", {
            action: "set-policy",
            ...scene.handover,
          }),
        ]
      : []),
  ];
}
