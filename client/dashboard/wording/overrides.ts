import type { ActionInput } from "../../../shared/protocol/actions.ts";
import { type Outage, outagesOf } from "../../../shared/protocol/outages.ts";
import type { Rules } from "../../../shared/protocol/rules.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { isoTime } from "../../../shared/time/units.ts";
import { describePolicy } from "./describe-action.ts";
import { clockText, counted, instantText } from "./quantities.ts";

/** Each kind's heading in a summary. */
type OverrideKind =
  | "Muted"
  | "Tripped"
  | "Inhibited"
  | "Covered"
  | "Handover held"
  | "Handover moved"
  | "Out of service"
  | "Outage"
  | "Outage ahead"
  | "Policy";

export interface Override {
  readonly kind: OverrideKind;
  /** The device, loop, link or policy that it is about. */
  readonly subject: string;
  readonly text: string;
  /** When it comes into force, if it need not be already. */
  readonly fromMs?: number;
  readonly undo?: { readonly text: string; readonly request: ActionInput };
}

const UNDO_TEXTS = {
  unmute: "Unmute",
  release: "Release",
  "release-handover": "Release",
  "put-back": "Put back",
} as const;

const MAX_NAMED = 4;

function outageOverride({ target, fromMs, untilMs, reason }: Outage, nowMs: number): Override {
  const isAhead = fromMs > nowMs;
  const when = `${isAhead ? `will be out of service from ${instantText(fromMs)}` : "is out of service"} until ${instantText(untilMs)}`;
  return {
    kind: isAhead ? "Outage ahead" : "Outage",
    subject: target,
    text: `${target} ${when}${reason === undefined ? "" : `: ${reason}`}`,
    undo: {
      text: isAhead ? "Cancel" : "End now",
      request: { action: "cancel-outage", target, from: isoTime(fromMs) },
    },
    fromMs,
  };
}

/** The outages, and all that still differs from the config, each with the action that undoes it. */
export function overridesOf(rules: Rules, scene: Scene, nowMs: number): Override[] {
  const overrides: Override[] = [];
  const add = (kind: OverrideKind, target: string, text: string, action?: keyof typeof UNDO_TEXTS): void => {
    const undo = action && { text: UNDO_TEXTS[action], request: { action, target } };
    overrides.push({ kind, subject: target, text, undo });
  };

  for (const device of rules.muted) add("Muted", device, `${device} is muted`, "unmute");
  for (const { device, reason, untilMs } of rules.trips ?? []) {
    const until = untilMs === null ? "" : ` until its next pass, at ${clockText(untilMs)}`;
    add("Tripped", device, `${device} has tripped, and stays off${until}: ${reason}`, "unmute");
  }
  for (const satellite of rules.inhibited)
    add("Inhibited", satellite, `${satellite} is inhibited`, "release");
  for (const { satellite, untilMs, automatic } of rules.covers) {
    const text = `${satellite} is covered${automatic ? " automatically" : ""}`;
    if (untilMs === null) add("Covered", satellite, text, "release");
    else if (untilMs > nowMs) add("Covered", satellite, `${text} until ${clockText(untilMs)}`);
  }
  for (const { loop, plannedMs, toMs, held } of rules.moves) {
    const text = `${loop}'s handover is ${held ? "held, at most until" : "moved to"} ${clockText(toMs)}`;
    const kind = held ? "Handover held" : "Handover moved";
    if (toMs > nowMs) add(kind, loop, text, "release-handover");
    else if (plannedMs > nowMs) add(kind, loop, text);
  }
  for (const asset of rules.out) add("Out of service", asset, `${asset} is out of service`, "put-back");
  for (const outage of outagesOf(scene, rules)) {
    if (outage.untilMs > nowMs) overrides.push(outageOverride(outage, nowMs));
  }
  const policy = describePolicy(rules.policy ?? scene.handover);
  if (policy !== describePolicy(scene.handover)) {
    const undo = { text: "Restore", request: { action: "set-policy", ...scene.handover } } as const;
    overrides.push({ kind: "Policy", subject: policy, text: `The policy is ${policy}`, undo });
  }
  return overrides;
}

/** One phrase for each kind of override. It names a few subjects, and counts more. */
export function summariseOverrides(overrides: readonly Override[], { stations }: Scene): string[] {
  const isStation = (subject: string): boolean => stations.some(({ name }) => name === subject);
  return [...new Set(overrides.map(({ kind }) => kind))].map((kind) => {
    const subjects = [...new Set(overrides.flatMap((other) => (other.kind === kind ? other.subject : [])))];
    if (subjects.length <= MAX_NAMED) return `${kind}: ${subjects.join(", ")}`;
    const other = kind === "Out of service" ? "link" : kind.startsWith("Handover") ? "loop" : "satellite";
    const stationCount = subjects.filter(isStation).length;
    const counts = Object.entries({ [other]: subjects.length - stationCount, station: stationCount });
    return `${kind}: ${counts.flatMap(([noun, count]) => (count > 0 ? counted(count, noun) : [])).join(", ")}`;
  });
}
