import { stateSpanAt } from "../../../shared/orbit/state-spans.ts";
import { DARK_HORIZON_MS, type DarkKind } from "../../../shared/protocol/dark-time.ts";
import type { Hold } from "./holds.ts";
import type { Plan } from "./plan.ts";

export interface DarkCause {
  readonly kind: DarkKind;
  /** Completes "The loop is dark because …". */
  readonly cause: string;
}

/** Dark time that follows from the plan alone. `untilMs` is Infinity if no end is in sight. */
export interface KnownDark extends DarkCause {
  readonly fromMs: number;
  readonly untilMs: number;
}

export const KEPT_OFF = { mute: "is muted", inhibit: "is inhibited", trip: "has tripped" };
const MAX_NAMED = 4;
const LIST = new Intl.ListFormat("en-GB");

/** Why a satellite will not transmit in its hold, if it will not. */
export function whyOff(plan: Plan, hold: Hold): DarkCause | undefined {
  const kind = plan.keptOffBy(hold);
  if (kind) return { kind, cause: `${hold.satellite} ${KEPT_OFF[kind]}` };
  const violation = plan.refusalOf(hold);
  return violation
    ? { kind: "interlock", cause: `the interlock refuses its window: ${violation}` }
    : undefined;
}

/** Names a satellite of the loop whose ephemeris does not reach through [fromMs, untilMs), if there is one. */
export function lossIn({ constellation }: Plan, loop: string, fromMs: number, untilMs: number): string {
  const { satellites = [] } = constellation.candidates?.find((candidates) => candidates.loop === loop) ?? {};
  const lost = satellites.filter(
    (id) => (stateSpanAt(constellation, id, fromMs)?.toMs ?? -Infinity) < untilMs - 1,
  );
  if (lost.length === 0) return "";
  return `, and the ephemeris has no position for ${lost.length > MAX_NAMED ? `${lost.length} of its satellites` : LIST.format(lost)}`;
}

/** Why nobody holds a loop in [fromMs, untilMs). */
export function whyUnheld(plan: Plan, loop: string, fromMs: number, untilMs: number): DarkCause {
  const passes = plan.constellation.passesOf(loop, fromMs, untilMs - 1);
  const limit = `${plan.gso.minDeg}°`;
  const [outage] = passes.flatMap(({ satellite, entryMs, exitMs }) =>
    plan.outages.filter(
      (each) =>
        satellite === each.target &&
        Math.max(fromMs, entryMs, each.fromMs) < Math.min(untilMs, exitMs, each.untilMs),
    ),
  );
  if (outage) {
    const reason = outage.reason === undefined ? "" : ` (${outage.reason})`;
    const cause = `${outage.target} is out of service${reason}, and no other satellite can stand in within the GSO limit of ${limit}`;
    return { kind: "outage", cause };
  }
  const covered = passes.find((pass) => plan.isCovered(pass));
  if (covered) {
    const cause = `the cover of ${covered.satellite} has a gap: its neighbours cannot reach that far within the GSO limit of ${limit}`;
    return { kind: "gap", cause };
  }
  const [first] = plan.served.passesOf(loop, fromMs, fromMs);
  if (first && plan.isWithinGuard(first))
    return { kind: "gap", cause: `the turn of ${first.satellite} is shorter than the policy's guard` };
  const inLoopMs = passes.reduce(
    (sumMs, { entryMs, exitMs }) => sumMs + Math.min(exitMs, untilMs) - Math.max(entryMs, fromMs),
    0,
  );
  const lost = lossIn(plan, loop, fromMs, untilMs);
  if (inLoopMs < untilMs - fromMs)
    return { kind: "gap", cause: `there is a gap in which no satellite can hold it${lost}` };
  const names = LIST.format(new Set(passes.map(({ satellite }) => satellite)));
  return {
    kind: "interlock",
    cause: `the interlock keeps ${names} off within ${limit} of the GSO arc${lost}`,
  };
}

/** The first time from `nowMs` on in which a loop has no window, beyond the policy's guard. */
export function darkAhead(plan: Plan, loop: string, nowMs: number): KnownDark | undefined {
  const { marginMs } = plan;
  const horizonMs = Math.floor(nowMs + DARK_HORIZON_MS);
  const causes: DarkCause[] = [];
  let heldUntilMs = nowMs;
  let fromMs = nowMs;
  let untilMs = Infinity;
  for (const hold of plan.holds(loop, nowMs - Math.max(0, marginMs), horizonMs)) {
    if (hold.startMs > heldUntilMs) causes.push(whyUnheld(plan, loop, heldUntilMs, hold.startMs));
    heldUntilMs = hold.endMs;
    const off = whyOff(plan, hold);
    const window = plan.onTimeOf(hold);
    if (off) causes.push(off);
    else if (causes.length > 0 && window.startMs > fromMs) {
      untilMs = window.startMs;
      break;
    } else {
      causes.length = 0;
      fromMs = Math.max(nowMs, window.endMs);
    }
  }
  if (untilMs === Infinity && heldUntilMs < horizonMs)
    causes.push(whyUnheld(plan, loop, heldUntilMs, horizonMs));
  const [first] = causes;
  if (!first) return undefined;
  const second = causes.find(({ kind }) => kind !== first.kind);
  const cause = second ? `${first.cause}, and then ${second.cause}` : first.cause;
  return { fromMs, untilMs, kind: first.kind, cause };
}
