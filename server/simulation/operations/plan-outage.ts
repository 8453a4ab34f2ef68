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

function withOutages(rules: Rules, changed: readonly Outage[]): Rules {
  const others = rules.outages?.filter((outage) => !changed.some((other) => isSameOutage(outage, other)));
  return { ...rules, outages: [...(others ?? []), ...changed] };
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
  const rules = withOutages(plan.rules, [outage]);
  const cost = costOfOutage(inputs, plan.under(rules), outage);
  return {
    rules,
    done: `${target} is out of service from ${isoTime(outage.fromMs)} to ${isoTime(untilMs)}. ${cost}`,
  };
}

export function decideCancelOutage(
  inputs: DecisionInputs,
  { target, from }: ActionOf<"cancel-outage">,
): Decision {
  const { plan, nowMs } = inputs;
  const open = plan.outages.filter((outage) => outage.target === target && outage.untilMs > nowMs);
  const latestStartMs = Math.max(nowMs, open[0]?.fromMs ?? nowMs);
  const picked = open.filter(({ fromMs }) =>
    from === undefined ? fromMs <= latestStartMs : fromMs === parseTime(from),
  );
  const [first] = picked;
  if (!first) {
    const starts = open.slice(0, 5).map(({ fromMs }) => isoTime(fromMs));
    throw new InputError(
      open.length > 0
        ? `No outage of ${target} starts then. Its next ones start at ${starts.join(", ")}.`
        : `${target} has no outage under way or to come.`,
    );
  }
  // A satellite needs time to come on, and the one that stands in for it goes on until then.
  const backMs = Math.ceil(nowMs + (plan.constellation.satellites.includes(target) ? noticeMsOf(inputs) : 0));
  const ended = picked.map((outage) => ({
    ...outage,
    untilMs: outage.fromMs > nowMs ? outage.fromMs : Math.min(outage.untilMs, backMs),
  }));
  const outcome =
    first.fromMs > nowMs
      ? "is cancelled"
      : `ends at ${isoTime(Math.max(...ended.map(({ untilMs }) => untilMs)))}`;
  return {
    rules: withOutages(plan.rules, ended),
    done: `The outage of ${target} from ${isoTime(first.fromMs)} ${outcome}.`,
  };
}
