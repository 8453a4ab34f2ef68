import { merge, type Observable } from "rxjs";
import { tripOf } from "../../../shared/protocol/rules.ts";
import type { StandDown } from "../devices/stand-down.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import type { Plan } from "../switching/plan.ts";
import type { Switching } from "../switching/switching.ts";
import { AUTO_COVER } from "./decide.ts";
import type { Operator } from "./operator.ts";

function trippedInThisPass({ rules, served }: Plan, satellite: string, nowMs: number): boolean {
  if (!tripOf(rules, satellite)) return false;
  const passes = served.loops.flatMap(({ id }) => served.passesOf(id, nowMs, nowMs));
  return passes.some((pass) => pass.satellite === satellite);
}

/**
 * Covers a satellite that reports a fault, or whose window has failed, and releases it when the fault has gone.
 * It must also report being off: one that is merely silent may still be on, and a cover would then put two
 * transmitters in the loop.
 */
export function coverAutomatically(
  operator: Operator,
  { plans, dispatcher, occupancy }: Switching,
  health$: Observable<unknown>,
  standDown: StandDown,
  scheduler: Scheduler,
): void {
  const faulty = new Set<string>();
  const review = scheduler.job("alarm", () => {
    for (const [target, { link, commands }] of dispatcher.schedules) {
      const off = occupancy.transmitters.stateOf(target) === "off";
      // A stop mends broken links, and what it finds that way must not change the run that goes on after it.
      if (!off || standDown.includes(link)) continue;
      const broken = link.fault !== null || trippedInThisPass(plans.plan, target, scheduler.nowMs);
      const recovered = !broken && faulty.delete(target);
      if (broken) faulty.add(target);
      const cover = operator.rules.covers.find(
        ({ satellite, untilMs }) => satellite === target && untilMs === null,
      );
      const missed = [...commands.values()].some(
        ({ inTrouble, withdrawn, window }) =>
          inTrouble && !withdrawn && window.startMs <= scheduler.nowMs && scheduler.nowMs < window.endMs,
      );
      if (cover?.automatic && recovered) operator.act({ action: "release", target }, AUTO_COVER);
      else if (!cover && (broken || (missed && !recovered)))
        operator.act({ action: "cover", target }, AUTO_COVER);
    }
  });
  merge(health$, dispatcher.changes$, occupancy.transmitters.changes$).subscribe(review);
}
