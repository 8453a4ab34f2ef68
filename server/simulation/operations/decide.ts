import { parseOrExplain } from "../../../shared/errors/explain.ts";
import { InputError } from "../../../shared/errors/input-error.ts";
import type { Action, ActionOf } from "../../../shared/protocol/actions.ts";
import { isCovered, type Rules } from "../../../shared/protocol/rules.ts";
import { policySchema } from "../../../shared/protocol/scene.ts";
import { DAY_MS, isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import { ALL } from "../../input/configs/targets.ts";
import { checkPolicy, marginMs } from "../switching/plan.ts";
import { firstGapInTurnsOf, newObjection } from "./consequences.ts";
import type { Decision, Situation } from "./decision.ts";
import { decideMove } from "./move-handover.ts";

export const AUTO_COVER = "automatic cover";

export type RuleAction = Exclude<
  Action,
  ActionOf<"resend" | "acknowledge" | "shelve" | "unshelve" | "clear">
>;

/** An override older than this bears on no hold that is still to end. */
const FORGOTTEN_AFTER_MS = 4 * DAY_MS;

const including = (list: readonly string[], more: readonly string[]): string[] => [
  ...new Set([...list, ...more]),
];
const without = (list: readonly string[], less: readonly string[]): string[] =>
  list.filter((item) => !less.includes(item));

function decideMute({ plan }: Situation, { action, target }: ActionOf<"mute" | "unmute">): Decision {
  const { rules, constellation } = plan;
  const [satellites, subject] =
    target === ALL ? [constellation.satellites, "Every payload"] : [[target], target];
  // A mute is never refused.
  if (action === "mute")
    return { rules: { ...rules, muted: including(rules.muted, satellites) }, done: `${subject} is muted.` };
  const muted = without(rules.muted, satellites);
  if (muted.length === rules.muted.length)
    throw new InputError(target === ALL ? "No payload is muted." : `${target} is not muted.`);
  return { rules: { ...rules, muted }, done: `${subject} is unmuted.` };
}

function decideCover({ plan, nowMs }: Situation, satellite: string, automatic: boolean): Decision {
  if (isCovered(plan.rules, satellite)) throw new InputError(`${satellite} is covered already.`);
  // It may be holding a loop past the end of its own pass, and that pass is then covered too.
  const held = plan.constellation.loops
    .flatMap(({ id }) => plan.holds(id, nowMs, nowMs))
    .find((hold) => hold.satellite === satellite);
  const fromMs = Math.min(nowMs, (held?.pass.exitMs ?? Infinity) - 1);
  const rules = {
    ...plan.rules,
    covers: [...plan.rules.covers, { satellite, fromMs, untilMs: null, automatic }],
  };
  const gap = firstGapInTurnsOf(satellite, plan, plan.under(rules), nowMs);
  const shortfall = gap
    ? ` ${gap.loop} still has a gap from ${isoTime(gap.fromMs)}: a neighbour is kept off, or cannot reach that far within the GSO limit of ${plan.gso.minDeg}°.`
    : "";
  return { rules, done: `${satellite} is covered by its neighbours.${shortfall}` };
}

function decideRelease(
  { plan: { rules }, nowMs }: Situation,
  satellite: string,
  automatic: boolean,
): Decision {
  const covered = isCovered(rules, satellite);
  if (!covered && !rules.inhibited.includes(satellite))
    throw new InputError(`${satellite} is neither inhibited nor covered.`);
  const covers = rules.covers.map((cover) =>
    cover.satellite === satellite && cover.untilMs === null ? { ...cover, untilMs: nowMs } : cover,
  );
  // Only an operator takes back what an operator has said.
  const inhibited = automatic ? rules.inhibited : without(rules.inhibited, [satellite]);
  const still = rules.muted.includes(satellite) ? " It is still muted." : "";
  return {
    rules: { ...rules, covers, inhibited },
    done: `${satellite} is released${covered ? ", from its next pass" : ""}.${still}`,
  };
}

function decidePolicy(
  { scene, plan, nowMs }: Situation,
  { action, ...given }: ActionOf<"set-policy">,
): Decision {
  const policy = parseOrExplain(policySchema, given, action);
  const spanS = (2 * Math.abs(marginMs(policy))) / SECOND_MS;
  checkPolicy(policy, plan.constellation.dwellS);
  const rules = { ...plan.rules, policy };
  const objection = newObjection(plan, plan.under(rules), nowMs);
  if (objection) throw new InputError(`The interlock refuses that policy: ${objection}.`);
  // Inside a margin, the change would switch a finished satellite on again, or cut an overlap short.
  const aroundMs = Math.max(Math.abs(plan.marginMs), Math.abs(marginMs(policy)));
  const aheadMs = aroundMs + scene.switching.switchOnDelayS * SECOND_MS;
  const near = plan.constellation.loops
    .flatMap(({ id }) => plan.holds(id, nowMs - aroundMs, nowMs + aheadMs))
    .find(({ startMs }) => startMs > nowMs - aroundMs);
  if (near) {
    throw new InputError(
      `${near.loop} hands over at ${isoTime(near.startMs)}. Change the policy after ${isoTime(near.startMs + aroundMs)}.`,
    );
  }
  return { rules, done: `The policy is ${policy.policy}${spanS > 0 ? `, by ${spanS} s` : ""}.` };
}

function decideAnew(situation: Situation, action: RuleAction, by: string): Decision {
  const { rules } = situation.plan;
  switch (action.action) {
    case "mute":
    case "unmute":
      return decideMute(situation, action);
    case "inhibit":
      return {
        rules: { ...rules, inhibited: including(rules.inhibited, [action.target]) },
        done: `${action.target} is inhibited.`,
      };
    case "cover":
      return decideCover(situation, action.target, by === AUTO_COVER);
    case "release":
      return decideRelease(situation, action.target, by === AUTO_COVER);
    case "take-out":
      return {
        rules: { ...rules, out: including(rules.out, [action.target]) },
        done: `${action.target} is out of service.`,
      };
    case "put-back":
      if (!rules.out.includes(action.target)) throw new InputError(`${action.target} is not out of service.`);
      return {
        rules: { ...rules, out: without(rules.out, [action.target]) },
        done: `${action.target} is back in service.`,
      };
    case "set-policy":
      return decidePolicy(situation, action);
    default:
      return decideMove(situation, action);
  }
}

/** The rules without the covers and moves that are long past. */
function withoutPast(rules: Rules, nowMs: number): Rules {
  const oldMs = nowMs - FORGOTTEN_AFTER_MS;
  return {
    ...rules,
    covers: rules.covers.filter(({ untilMs }) => untilMs === null || untilMs > oldMs),
    moves: rules.moves.filter(({ toMs }) => toMs > oldMs),
  };
}

/** What an action with a valid target makes of the rules. It changes nothing, and throws an InputError to refuse. */
export function decide(situation: Situation, action: RuleAction, by: string): Decision {
  const { rules, done } = decideAnew(situation, action, by);
  return { rules: withoutPast(rules, situation.nowMs), done };
}
