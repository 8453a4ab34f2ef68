import { parseOrExplain } from "../../../shared/errors/explain.ts";
import { InputError } from "../../../shared/errors/input-error.ts";
import type { Action, ActionOf } from "../../../shared/protocol/actions.ts";
import { isCovered, type Rules } from "../../../shared/protocol/rules.ts";
import { policySchema } from "../../../shared/protocol/scene.ts";
import { DAY_MS, isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import { checkPolicy, marginMs } from "../../input/configs/policy.ts";
import { firstGapInHoldsOf, newGsoViolation } from "./consequences.ts";
import { type Decision, type DecisionInputs, including, without } from "./decision.ts";
import { decideMove } from "./move-handover.ts";
import { decideMute, decideUnmute } from "./mute.ts";
import { decideCancelOutage, decidePlanOutage } from "./plan-outage.ts";

export const AUTO_COVER = "automatic cover";

export type RuleAction = Exclude<
  Action,
  ActionOf<"resend" | "acknowledge" | "shelve" | "unshelve" | "clear">
>;

/** A cover or a move that ended this long ago can no longer affect the plan. */
const FORGOTTEN_AFTER_MS = 4 * DAY_MS;

function decideCover({ plan, nowMs }: DecisionInputs, satellite: string, automatic: boolean): Decision {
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
  const gap = firstGapInHoldsOf(satellite, plan, plan.under(rules), nowMs);
  const shortfall = gap
    ? ` ${gap.loop} still has a gap from ${isoTime(gap.fromMs)}: a neighbour is kept off, or cannot reach that far within the GSO limit of ${plan.gso.minDeg}°.`
    : "";
  return { rules, done: `${satellite} is covered by its neighbours.${shortfall}` };
}

function decideRelease(
  { plan: { rules }, nowMs }: DecisionInputs,
  satellite: string,
  automatic: boolean,
): Decision {
  const covered = isCovered(rules, satellite);
  if (!covered && !rules.inhibited.includes(satellite))
    throw new InputError(`${satellite} is neither inhibited nor covered.`);
  const covers = rules.covers.map((cover) =>
    cover.satellite === satellite && cover.untilMs === null ? { ...cover, untilMs: nowMs } : cover,
  );
  // An automatic release leaves an operator's inhibit in place.
  const inhibited = automatic ? rules.inhibited : without(rules.inhibited, [satellite]);
  const still = rules.muted.includes(satellite) ? " It is still muted." : "";
  return {
    rules: { ...rules, covers, inhibited },
    done: `${satellite} is released${covered ? ", from its next pass" : ""}.${still}`,
  };
}

function decidePolicy(
  { scene, plan, nowMs }: DecisionInputs,
  { action, ...given }: ActionOf<"set-policy">,
): Decision {
  const policy = parseOrExplain(policySchema, given, action);
  const spanS = (2 * Math.abs(marginMs(policy))) / SECOND_MS;
  checkPolicy(policy, plan.constellation.dwellS);
  const rules = { ...plan.rules, policy };
  const violation = newGsoViolation(plan, plan.under(rules), nowMs);
  if (violation) throw new InputError(`The interlock refuses that policy: ${violation}.`);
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

function rulesAfter(inputs: DecisionInputs, action: RuleAction, by: string): Decision {
  const { rules } = inputs.plan;
  switch (action.action) {
    case "mute":
      return decideMute(inputs, action.target);
    case "unmute":
      return decideUnmute(inputs, action.target);
    case "inhibit":
      return {
        rules: { ...rules, inhibited: including(rules.inhibited, [action.target]) },
        done: `${action.target} is inhibited.`,
      };
    case "cover":
      return decideCover(inputs, action.target, by === AUTO_COVER);
    case "release":
      return decideRelease(inputs, action.target, by === AUTO_COVER);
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
    case "plan-outage":
      return decidePlanOutage(inputs, action);
    case "cancel-outage":
      return decideCancelOutage(inputs, action);
    case "set-policy":
      return decidePolicy(inputs, action);
    default:
      return decideMove(inputs, action);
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
export function decide(inputs: DecisionInputs, action: RuleAction, by: string): Decision {
  const { rules, done } = rulesAfter(inputs, action, by);
  return { rules: withoutPast(rules, inputs.nowMs), done };
}
