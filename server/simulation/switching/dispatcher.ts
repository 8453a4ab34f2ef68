import { Subject } from "rxjs";
import { deviceHoldOf } from "../../../shared/protocol/rules.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import type { TaskHandle } from "../../../shared/time/task-queue.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { DeviceHub } from "../devices/device-hub.ts";
import type { OrderLead } from "../devices/lead.ts";
import type { StandDown } from "../devices/stand-down.ts";
import type { EventLog } from "../kernel/event-log.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import { Interlock } from "./interlock.ts";
import type { LoopPlans } from "./loop-plans.ts";
import { PayloadSchedule } from "./payload-schedule.ts";
import type { PlannedWindow } from "./plan.ts";

export interface DispatcherDependencies {
  readonly plans: LoopPlans;
  readonly hub: DeviceHub;
  readonly leadMs: OrderLead;
  readonly standDown: StandDown;
  readonly settings: Scene["switching"];
  readonly scheduler: Scheduler;
  readonly log: EventLog;
}

/** Sends each payload its windows, ahead of time. */
export class Dispatcher {
  /** A command changed its stage, or one of its edges has come. */
  readonly changes$ = new Subject<void>();
  readonly schedules: ReadonlyMap<string, PayloadSchedule>;
  readonly interlock: Interlock;
  readonly #uses: DispatcherDependencies;
  readonly #replan: () => void;
  #wake: TaskHandle | undefined;
  #wakeMs = Infinity;
  /** Windows once sent stay, even if a lower rate would no longer send them so early. */
  #sentUpToMs = -Infinity;

  constructor(dependencies: DispatcherDependencies) {
    const { plans, hub, settings, scheduler, log } = dependencies;
    const replan = scheduler.job("command", () => this.dispatch());
    const changed = (): void => this.changes$.next();
    this.#uses = dependencies;
    this.#replan = replan;
    this.interlock = new Interlock(plans.plan.gso, log);
    this.schedules = new Map(
      hub.payloads.map((link) => [
        link.id,
        new PayloadSchedule(link, { hub, settings, scheduler, log, changed, replan }),
      ]),
    );
    hub.welcomes$.subscribe(({ kind, id }) => kind === "payload" && this.schedules.get(id)?.welcomed());
    replan();
  }

  reset(): void {
    this.#sentUpToMs = -Infinity;
    this.interlock.reset();
    for (const schedule of this.schedules.values()) schedule.reset();
  }

  /** Brings every payload's schedule into line with the plan, at once. */
  dispatch(): void {
    const { plans, standDown, scheduler } = this.#uses;
    const { rules } = plans.plan;
    const due = new Map<string, PlannedWindow[]>();
    for (const window of this.interlock.screen(this.#dueWindows(), scheduler.nowMs)) {
      due.set(window.satellite, [...(due.get(window.satellite) ?? []), window]);
    }
    const muted = new Set(rules.muted);
    for (const [satellite, schedule] of this.schedules) {
      const off = muted.has(satellite) || standDown.includes(schedule.link);
      schedule.update(off ? [] : (due.get(satellite) ?? []), off, deviceHoldOf(rules, satellite));
    }
    for (const { window } of this.interlock.refusals) this.#wakeBy(window.endMs);
    this.changes$.next();
  }

  #wakeBy(timeMs: number): void {
    if (timeMs >= this.#wakeMs) return;
    this.#wakeMs = timeMs;
    this.#wake?.cancel();
    this.#wake = this.#uses.scheduler.at(timeMs, this.#replan);
  }

  #dueWindows(): PlannedWindow[] {
    const { plans, scheduler, hub, leadMs } = this.#uses;
    const { constellation } = plans.plan;
    const { nowMs } = scheduler;
    const steppedLeadMs = leadMs(false);
    const ownClockLeadMs = hub.outside.size > 0 ? leadMs(true) : steppedLeadMs;
    const dwellMs = Math.ceil(constellation.dwellS * SECOND_MS);
    const untilMs = Math.max(nowMs + ownClockLeadMs + dwellMs, this.#sentUpToMs);
    const due: PlannedWindow[] = [];
    let wakeMs = nowMs + dwellMs;
    for (const { id } of constellation.loops) {
      for (const window of plans.plan.windows(id, nowMs, untilMs)) {
        const schedule = this.schedules.get(window.satellite);
        const sendMs =
          window.startMs - (schedule?.link.adapter?.stepped === false ? ownClockLeadMs : steppedLeadMs);
        if (sendMs > nowMs && !schedule?.commands.has(window.id)) {
          wakeMs = Math.min(wakeMs, sendMs);
          continue;
        }
        due.push(window);
        this.#sentUpToMs = Math.max(this.#sentUpToMs, window.startMs);
      }
    }
    this.#wakeMs = Infinity;
    this.#wakeBy(wakeMs);
    return due;
  }
}
