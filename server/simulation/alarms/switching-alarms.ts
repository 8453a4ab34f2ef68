import { HOUR_MS, isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { Context } from "../devices/context.ts";
import { lastMsWhile } from "../switching/gso-limit.ts";
import type { Hold } from "../switching/plan.ts";
import type { Switching } from "../switching/switching.ts";
import type { Alarms, Condition } from "./alarms.ts";

/** How far ahead a stray transmitter's way towards the GSO arc is solved at a time. */
const GSO_LOOKAHEAD_MS = HOUR_MS;

function watchLoops(
  { scene, constellation }: Context,
  { plans, occupancy }: Switching,
  alarms: Alarms,
): void {
  const toleranceMs = scene.switching.toleranceS * SECOND_MS;
  alarms.watch(
    ["loop-dark", "loop-unknown", "two-transmitters"],
    [occupancy.changes$, plans.changes$],
    function* () {
      const { marginMs } = plans.plan;
      for (const { id: target } of constellation.loops) {
        const { state, transmitters } = occupancy.of(target);
        if (state === "lit") continue;
        const holder = plans.of(target).holder?.satellite;
        const planned = state === "overlap" ? marginMs > 0 : marginMs < 0;
        const common = {
          target,
          severity: "critical",
          afterMs: toleranceMs,
          notBeforeMs: planned ? plans.marginEndMs(target) + toleranceMs : -Infinity,
          longestMs: 2 * Math.abs(marginMs) + toleranceMs,
        } as const;
        if (state === "overlap") {
          const message = `${transmitters.join(" and ")} are on together in ${target}.`;
          yield { ...common, kind: "two-transmitters", message };
          continue;
        }
        const unlit = { ...common, timer: `unlit ${target}` };
        const cause = holder === undefined ? "no satellite can hold it" : `${holder} is off`;
        yield state === "unknown"
          ? { ...unlit, kind: "loop-unknown", message: `${target} may be dark: ${holder} is not reporting.` }
          : { ...unlit, kind: "loop-dark", message: `${target} is dark: ${cause}.` };
      }
    },
  );
}

function watchStrays({ scene, timeline }: Context, { plans, occupancy }: Switching, alarms: Alarms): void {
  const afterMs = scene.switching.toleranceS * SECOND_MS;
  alarms.watch(["outside-loop", "near-gso"], [occupancy.observed$], function* (wakeAt) {
    const { gso } = plans.plan;
    const { nowMs } = timeline;
    // The interlock keeps every window clear of the arc, so only a transmitter without one can be near it.
    for (const target of occupancy.strays) {
      const common = { target, severity: "critical" } as const;
      yield { ...common, kind: "outside-loop", message: `${target} is on, and has no window.`, afterMs };
      const allowed = gso.allows(target, nowMs);
      const unchanged = (timeMs: number): boolean => gso.allows(target, timeMs) === allowed;
      wakeAt(lastMsWhile(unchanged, nowMs, nowMs + GSO_LOOKAHEAD_MS) + 1);
      if (!allowed)
        yield {
          ...common,
          kind: "near-gso",
          message: `${target} is on within ${gso.minDeg}° of the GSO arc.`,
        };
    }
  });
}

function watchCommands({ scene }: Context, { dispatcher }: Switching, alarms: Alarms): void {
  const failure = (target: string, loop: string, what: string, reason: string | undefined): Condition => ({
    kind: "command-failed",
    target,
    severity: "warning",
    message: `The window of ${target} in ${loop} ${what}: ${reason}.`,
  });
  alarms.watch(["command-failed"], [dispatcher.changes$], function* () {
    for (const [target, { link, commands, mayOverrunUntilMs }] of dispatcher.schedules) {
      const afterMs = link.awaited ? scene.switching.timeoutS * SECOND_MS : 0;
      if (mayOverrunUntilMs !== undefined) {
        const message = `${target} has not confirmed that its windows were cut, and may transmit until ${isoTime(mayOverrunUntilMs)}.`;
        yield { kind: "command-failed", target, severity: "critical", message };
      }
      for (const { inTrouble, stage, window, reason } of commands.values()) {
        const what = stage === "failed" ? "failed" : "timed out";
        if (inTrouble) yield { ...failure(target, window.loop, what, reason), afterMs };
      }
    }
    for (const { window, reason } of dispatcher.interlock.refusals) {
      yield failure(window.satellite, window.loop, "was refused by the interlock", reason);
    }
  });
}

function doubtAbout({ plans, dispatcher }: Switching, incoming: Hold): string | undefined {
  const { satellite } = incoming;
  const { plan } = plans;
  const schedule = dispatcher.schedules.get(satellite);
  if (plan.rules.muted.includes(satellite)) return "is muted";
  if (plan.rules.inhibited.includes(satellite)) return "is inhibited";
  if (!schedule?.commands.get(plan.windowOf(incoming).id)?.accepted) return "has not accepted its window";
  if (!schedule.link.connected) return "is not reporting";
  return schedule.link.fault === null ? undefined : "reports a fault";
}

function watchHandovers(context: Context, switching: Switching, alarms: Alarms): void {
  const { scene, constellation, timeline, hub } = context;
  const { plans, dispatcher } = switching;
  const { toleranceS, commandLeadS } = scene.switching;
  const aheadMs = Math.min(scene.safety.warnAheadS, commandLeadS) * SECOND_MS;
  alarms.watch(["handover-at-risk"], [plans.changes$, dispatcher.changes$, hub.health$], function* (wakeAt) {
    for (const { id: target } of constellation.loops) {
      const { next } = plans.of(target);
      if (!next) continue;
      // A guard delays a window, and with it the time at which it is sent.
      const warnMs = next.startMs + Math.max(0, -plans.plan.marginMs) - aheadMs;
      wakeAt(warnMs);
      const doubt = timeline.nowMs >= warnMs && doubtAbout(switching, next);
      if (!doubt) continue;
      const message = `${next.satellite} takes over ${target} at ${isoTime(next.startMs)}, and ${doubt}.`;
      yield {
        kind: "handover-at-risk",
        target,
        severity: "warning",
        message,
        afterMs: toleranceS * SECOND_MS,
      };
    }
  });
}

/** The alarms about loops, transmitters and commands. They see what the payloads report, and no fault. */
export function watchSwitching(context: Context, switching: Switching, alarms: Alarms): void {
  watchLoops(context, switching, alarms);
  watchStrays(context, switching, alarms);
  watchCommands(context, switching, alarms);
  watchHandovers(context, switching, alarms);
}
