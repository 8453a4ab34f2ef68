import type { Observable } from "rxjs";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { HOUR_MS, isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import { awaitsFirstAdapter } from "../devices/device-link.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import type { Dispatcher } from "../switching/dispatcher.ts";
import { lastMsWhile } from "../switching/gso-limit.ts";
import type { Hold } from "../switching/holds.ts";
import { KEPT_OFF, whyOff } from "../switching/known-dark.ts";
import type { LoopPlans } from "../switching/loop-plans.ts";
import type { Switching } from "../switching/switching.ts";
import type { AlarmCondition, Alarms } from "./alarms.ts";

/** How far ahead a stray transmitter's way towards the GSO arc is solved at a time. */
const GSO_LOOKAHEAD_MS = HOUR_MS;

/** The alarms about loops that do not have exactly one transmitter. */
export function watchLoops(
  alarms: Alarms,
  { plans, occupancy }: Switching,
  toleranceS: number,
  scheduler: Scheduler,
): void {
  const toleranceMs = toleranceS * SECOND_MS;
  alarms.watch(
    ["loop-dark", "loop-unknown", "two-transmitters"],
    [occupancy.changes$, plans.changes$],
    function* () {
      const { marginMs, constellation } = plans.plan;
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
        const { dark } = plans.of(target);
        const unplanned = holder === undefined ? "no satellite can hold it" : `${holder} is off`;
        const cause = dark && dark.fromMs <= scheduler.nowMs ? dark.cause : unplanned;
        yield state === "unknown"
          ? { ...unlit, kind: "loop-unknown", message: `${target} may be dark: ${holder} is not reporting.` }
          : { ...unlit, kind: "loop-dark", message: `${target} is dark: ${cause}.` };
      }
    },
  );
}

/** The alarms about transmitters that are on without a window. */
export function watchStrays(
  alarms: Alarms,
  { plans, occupancy }: Switching,
  toleranceS: number,
  scheduler: Scheduler,
): void {
  const afterMs = toleranceS * SECOND_MS;
  alarms.watch(["outside-loop", "near-gso"], [occupancy.observed$], function* (wakeAt) {
    const { gso, constellation } = plans.plan;
    const { nowMs } = scheduler;
    // The interlock keeps every window clear of the arc, so only a transmitter without one can be near it.
    for (const target of occupancy.strays) {
      const common = { target, severity: "critical" } as const;
      yield { ...common, kind: "outside-loop", message: `${target} is on, and has no window.`, afterMs };
      const allowed = gso.allows(target, nowMs);
      const unchanged = (timeMs: number): boolean => gso.allows(target, timeMs) === allowed;
      wakeAt(lastMsWhile(unchanged, nowMs, nowMs + GSO_LOOKAHEAD_MS) + 1);
      if (allowed) continue;
      // A window may end with its satellite's ephemeris, and a real radio takes a moment to go off.
      yield constellation.stateOf(target, nowMs)
        ? { ...common, kind: "near-gso", message: `${target} is on within ${gso.minDeg}° of the GSO arc.` }
        : {
            ...common,
            kind: "near-gso",
            message: `${target} is on, and has no position. It may be near the GSO arc.`,
            afterMs,
          };
    }
  });
}

export function watchCommands(alarms: Alarms, dispatcher: Dispatcher, timeoutS: number): void {
  const failure = (
    target: string,
    loop: string,
    what: string,
    reason: string | undefined,
  ): AlarmCondition => ({
    kind: "command-failed",
    target,
    severity: "warning",
    message: `The window of ${target} in ${loop} ${what}: ${reason}.`,
  });
  alarms.watch(["command-failed"], [dispatcher.changes$], function* () {
    for (const [target, { link, commands, mayOverrunUntilMs }] of dispatcher.schedules) {
      const afterMs = awaitsFirstAdapter(link) ? timeoutS * SECOND_MS : 0;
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

function riskFrom({ plans, dispatcher }: Switching, incoming: Hold): string | undefined {
  const { satellite } = incoming;
  const { plan } = plans;
  const schedule = dispatcher.schedules.get(satellite);
  const override = plan.keptOffBy(incoming);
  if (override) return KEPT_OFF[override];
  const refusal = whyOff(plan, incoming);
  if (refusal) return refusal.cause;
  if (!schedule?.commands.get(plan.windowOf(incoming).id)?.accepted) return "has not accepted its window";
  if (!schedule.link.connected) return "is not reporting";
  return schedule.link.fault === null ? undefined : "reports a fault";
}

export function watchHandovers(
  alarms: Alarms,
  switching: Switching,
  scene: Pick<Scene, "switching" | "safety">,
  health$: Observable<unknown>,
  scheduler: Scheduler,
): void {
  const { plans, dispatcher } = switching;
  const { toleranceS, commandLeadS } = scene.switching;
  const afterMs = toleranceS * SECOND_MS;
  const aheadMs = Math.min(scene.safety.warnAheadS, commandLeadS) * SECOND_MS;
  alarms.watch(["handover-at-risk"], [plans.changes$, dispatcher.changes$, health$], function* (wakeAt) {
    for (const { id: target } of plans.plan.constellation.loops) {
      const { next } = plans.of(target);
      if (!next) continue;
      // A guard delays a window, and with it the time at which it is sent.
      const warnMs = next.startMs + Math.max(0, -plans.plan.marginMs) - aheadMs;
      wakeAt(warnMs);
      const risk = scheduler.nowMs >= warnMs && riskFrom(switching, next);
      if (!risk) continue;
      const message = `${next.satellite} takes over ${target} at ${isoTime(next.startMs)}, and ${risk}.`;
      yield { kind: "handover-at-risk", target, severity: "warning", message, afterMs };
    }
  });
}

/** Warns of the time in which a loop will have no holder. For a holder that will be off, `handover-at-risk` does. */
export function watchDarkAhead(
  alarms: Alarms,
  plans: LoopPlans,
  warnAheadS: number,
  scheduler: Scheduler,
): void {
  alarms.watch(["dark-ahead"], [plans.changes$], function* (wakeAt) {
    for (const { id: target } of plans.plan.constellation.loops) {
      const { holder, next, dark } = plans.of(target);
      if (!dark || dark.fromMs <= scheduler.nowMs) continue;
      if (next && next.startMs === holder?.endMs && whyOff(plans.plan, next)) continue;
      const warnMs = dark.fromMs - warnAheadS * SECOND_MS;
      wakeAt(scheduler.nowMs < warnMs ? warnMs : dark.fromMs);
      if (scheduler.nowMs < warnMs) continue;
      const until = dark.untilMs < Infinity ? ` to ${isoTime(dark.untilMs)}` : "";
      const message = `${target} will be dark from ${isoTime(dark.fromMs)}${until}: ${dark.cause}.`;
      yield { kind: "dark-ahead", target, severity: "warning", message };
    }
  });
}
