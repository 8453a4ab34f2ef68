import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Plan, PlannedWindow } from "../switching/plan.ts";

interface Gap {
  readonly fromMs: number;
  readonly untilMs: number;
}

/** After one repeat of the ground track, every satellite has had each of its passes. */
function horizonMs(plan: Plan, nowMs: number): number {
  return nowMs + plan.constellation.repeatS * SECOND_MS;
}

function windowsAhead(plan: Plan, loop: string, nowMs: number): PlannedWindow[] {
  return plan.windows(loop, nowMs, horizonMs(plan, nowMs));
}

/** The times ahead at which a loop has no window, beyond the policy's guard. */
function gapsIn(plan: Plan, loop: string, nowMs: number): Gap[] {
  const guardMs = Math.max(0, -2 * plan.marginMs);
  const endMs = horizonMs(plan, nowMs);
  const windows = windowsAhead(plan, loop, nowMs).filter((window) => !plan.gso.violationIn(window));
  const gaps: Gap[] = [];
  let litUntilMs = nowMs;
  for (const window of [...windows, { startMs: endMs, endMs }]) {
    if (window.startMs - litUntilMs > guardMs) gaps.push({ fromMs: litUntilMs, untilMs: window.startMs });
    litUntilMs = Math.max(litUntilMs, window.endMs);
  }
  return gaps;
}

/** The loops that `after` leaves dark where `before` does not, soonest first, each with the first such instant. */
export function darkenedLoops(before: Plan, after: Plan, nowMs: number): { loop: string; fromMs: number }[] {
  const slackMs = Math.abs(before.marginMs) + Math.abs(after.marginMs);
  return after.constellation.loops
    .flatMap(({ id: loop }) => {
      const known = gapsIn(before, loop, nowMs);
      const around = (timeMs: number): Gap | undefined =>
        known.find(({ fromMs, untilMs }) => fromMs - slackMs <= timeMs && timeMs < untilMs + slackMs);
      for (const gap of gapsIn(after, loop, nowMs)) {
        const fromMs = around(gap.fromMs)?.untilMs ?? gap.fromMs;
        if (fromMs + slackMs < gap.untilMs) return { loop, fromMs };
      }
      return [];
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
      const holds = before
        .holds(loop, nowMs, horizonMs(before, nowMs))
        .filter((hold) => hold.satellite === satellite);
      return gapsIn(after, loop, nowMs).flatMap((gap) =>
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
    const allowed = windowsAhead(before, loop, nowMs).filter((window) => !before.gso.violationIn(window));
    for (const window of windowsAhead(after, loop, nowMs)) {
      const violation = after.gso.violationIn(window);
      if (violation && allowed.some(({ id }) => id === window.id)) return violation;
    }
  }
  return undefined;
}
