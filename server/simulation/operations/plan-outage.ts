import { InputError } from "../../../shared/errors/input-error.ts";
import type { ActionOf } from "../../../shared/protocol/actions.ts";
import { isSameOutage, MAX_OUTAGES, type Outage } from "../../../shared/protocol/outages.ts";
import type { Rules } from "../../../shared/protocol/rules.ts";
import { parseTime } from "../../../shared/time/parse-time.ts";
import { DAY_MS, isoTime } from "../../../shared/time/units.ts";
import { type Decision, type DecisionInputs, noticeMsOf } from "./decision.ts";
import { costOfOutage } from "./outage-cost.ts";

/** Solving real orbits much farther ahead takes long enough to hold switching up. */
const MAX_DAYS_AHEAD = 400;

function withOutage({ outages = [], ...rules }: Rules, changed: Outage): Rules {
  return { ...rules, outages: [...outages.filter((outage) => !isSameOutage(outage, changed)), changed] };
}

/** An outage never reaches into the past, so what has been flown stays as it was planned. */
export function decidePlanOutage(inputs: DecisionInputs, action: ActionOf<"plan-outage">): Decision {
  const { plan, nowMs } = inputs;
  const { target, from, until, reason } = action;
  const fromMs = Math.max(from === undefined ? nowMs : parseTime(from), Math.floor(nowMs));
  const untilMs = parseTime(until);
  if (untilMs <= fromMs)
    throw new InputError(
      `The outage of ${target} must end after ${isoTime(fromMs)}, not at ${isoTime(untilMs)}.`,
    );
  if (fromMs > nowMs + MAX_DAYS_AHEAD * DAY_MS)
    throw new InputError(
      `An outage can be planned up to ${MAX_DAYS_AHEAD} days ahead. Put a later one in the config.`,
    );
  if ((plan.rules.outages?.length ?? 0) >= MAX_OUTAGES)
    throw new InputError(`Operators have planned ${MAX_OUTAGES} outages, which is the limit.`);
  const outage = { target, fromMs: Math.floor(fromMs), untilMs, ...(reason && { reason }) };
  const rules = withOutage(plan.rules, outage);
  const cost = costOfOutage(inputs, plan.under(rules), outage);
  const replaced = plan.outages.find((other) => isSameOutage(outage, other) && other.untilMs !== untilMs);
  const instead = replaced ? `, and no longer to ${isoTime(replaced.untilMs)}` : "";
  return {
    rules,
    done: `${target} is out of service from ${isoTime(outage.fromMs)} to ${isoTime(untilMs)}${instead}. ${cost}`,
  };
}

/** The outage that starts at `from`, or else the one under way, or else the next. */
function outageToCancel(
  { plan, nowMs }: DecisionInputs,
  { target, from }: ActionOf<"cancel-outage">,
): Outage {
  const open = plan.outages.filter((outage) => outage.target === target && outage.untilMs > nowMs);
  const [first, second] = open;
  if (!first) throw new InputError(`${target} has no outage under way or to come.`);
  const starts = open
    .slice(0, 5)
    .map(({ fromMs }) => isoTime(fromMs))
    .join(", ");
  if (from === undefined) {
    if (!second || second.fromMs > nowMs) return first;
    throw new InputError(
      `${target} has several outages under way. Give "from" for one: they start at ${starts}.`,
    );
  }
  const named = open.find(({ fromMs }) => fromMs === parseTime(from));
  if (!named) throw new InputError(`No outage of ${target} starts then. Its next ones start at ${starts}.`);
  return named;
}

export function decideCancelOutage(inputs: DecisionInputs, action: ActionOf<"cancel-outage">): Decision {
  const { plan, nowMs } = inputs;
  const outage = outageToCancel(inputs, action);
  const { target, fromMs } = outage;
  // A satellite needs time to come on, and the one that stands in for it goes on until then.
  const backMs = Math.ceil(nowMs + (plan.constellation.satellites.includes(target) ? noticeMsOf(inputs) : 0));
  const untilMs = fromMs > nowMs ? fromMs : Math.min(outage.untilMs, backMs);
  const outcome = fromMs > nowMs ? "is cancelled" : `ends at ${isoTime(untilMs)}`;
  const other = plan.outages.find(
    (each) =>
      each !== outage && each.target === target && each.fromMs < outage.untilMs && each.untilMs > untilMs,
  );
  const still = other ? ` It is still out from ${isoTime(other.fromMs)} to ${isoTime(other.untilMs)}.` : "";
  return {
    rules: withOutage(plan.rules, { ...outage, untilMs }),
    done: `The outage of ${target} from ${isoTime(fromMs)} ${outcome}.${still}`,
  };
}
