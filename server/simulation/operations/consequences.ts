import type { Interval } from "../../../shared/time/interval.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Plan, PlannedWindow } from "../switching/plan.ts";

interface Gap {
  readonly fromMs: number;
  readonly untilMs: number;
}

/** After one repeat of the ground track, every satellite has had each of its passes. */
function repeatFrom(plan: Plan, nowMs: number): Interval {
  return { fromMs: nowMs, toMs: nowMs + plan.constellation.repeatS * SECOND_MS };
}

/** A loop's windows in a span, but for those that the interlock refuses. */
export function allowedWindows(plan: Plan, loop: string, { fromMs, toMs }: Interval): PlannedWindow[] {
  return plan.windows(loop, fromMs, toMs).filter((window) => !plan.gso.violationIn(window));
}

/** The times within a span at which a loop has no window, beyond the policy's guard. */
export function gapsIn(
  plan: Plan,
  loop: string,
  span: Interval,
  windows = allowedWindows(plan, loop, span),
): Gap[] {
  const { fromMs, toMs } = span;
  const guardMs = Math.max(0, -2 * plan.marginMs);
  const gaps: Gap[] = [];
  let litUntilMs = fromMs;
  for (const window of [...windows, { startMs: toMs, endMs: toMs }]) {
    if (window.startMs - litUntilMs > guardMs) gaps.push({ fromMs: litUntilMs, untilMs: window.startMs });
    litUntilMs = Math.max(litUntilMs, window.endMs);
  }
  return gaps;
}

/** The gaps that `after` leaves in a loop, each from where `before` no longer has it too. */
function addedGaps(before: Plan, after: Plan, loop: string, span: Interval): Gap[] {
  const slackMs = Math.abs(before.marginMs) + Math.abs(after.marginMs);
  const known = gapsIn(before, loop, span);
  const around = (timeMs: number): Gap | undefined =>
    known.find(({ fromMs, untilMs }) => fromMs - slackMs <= timeMs && timeMs < untilMs + slackMs);
  return gapsIn(after, loop, span)
    .map((gap) => ({ ...gap, fromMs: around(gap.fromMs)?.untilMs ?? gap.fromMs }))
    .filter(({ fromMs, untilMs }) => fromMs + slackMs < untilMs);
}

/** The loops that `after` leaves dark where `before` does not, soonest first, each with the first such instant. */
export function darkenedLoops(before: Plan, after: Plan, nowMs: number): { loop: string; fromMs: number }[] {
  return after.constellation.loops
    .flatMap(({ id: loop }) => {
      const [first] = addedGaps(before, after, loop, repeatFrom(after, nowMs));
      return first ? { loop, fromMs: first.fromMs } : [];
    })
    .sort((a, b) => a.fromMs - b.fromMs);
}

/** The first instant at which `after` leaves a loop dark that `before` has a satellite hold. */
export function firstGapInHoldsOf(
  satellite: string,
  before: Plan,
  after: Plan,
  nowMs: number,
): { loop: string; fromMs: number } | undefined {
  const slackMs = 2 * Math.abs(after.marginMs);
  return before.constellation.loops
    .flatMap(({ id: loop }) => {
      const span = repeatFrom(before, nowMs);
      const holds = before.holds(loop, nowMs, span.toMs).filter((hold) => hold.satellite === satellite);
      return gapsIn(after, loop, span).flatMap((gap) =>
        holds.flatMap(({ startMs, endMs }) => {
          const fromMs = Math.max(gap.fromMs, startMs);
          return fromMs + slackMs < Math.min(gap.untilMs, endMs) ? { loop, fromMs } : [];
        }),
      );
    })
    .sort((a, b) => a.fromMs - b.fromMs)[0];
}

/** Why the interlock would refuse a window of `after` that it lets through in `before`. */
export function newGsoViolation(before: Plan, after: Plan, nowMs: number): string | undefined {
  for (const { id: loop } of after.constellation.loops) {
    const allowed = allowedWindows(before, loop, repeatFrom(before, nowMs));
    for (const window of after.windows(loop, nowMs, repeatFrom(after, nowMs).toMs)) {
      const violation = after.gso.violationIn(window);
      if (violation && allowed.some(({ id }) => id === window.id)) return violation;
    }
  }
  return undefined;
}
