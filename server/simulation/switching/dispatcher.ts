import { Subject } from "rxjs";
import type { Appointment } from "../../../shared/time/agenda.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Context } from "../devices/context.ts";
import { leadMs } from "../devices/lead.ts";
import { Interlock } from "./interlock.ts";
import type { LoopPlans } from "./loop-plans.ts";
import { PayloadSchedule } from "./payload-schedule.ts";
import type { PlannedWindow } from "./plan.ts";

/** Sends each payload its windows, ahead of time. */
export class Dispatcher {
  /** A command changed its stage, or one of its edges has come. */
  readonly changes$ = new Subject<void>();
  readonly schedules: ReadonlyMap<string, PayloadSchedule>;
  readonly interlock: Interlock;
  readonly #context: Context;
  readonly #plans: LoopPlans;
  readonly #replan: () => void;
  #wake: Appointment | undefined;
  #wakeMs = Infinity;
  /** Windows once sent stay, even if a lower rate would no longer send them so early. */
  #sentUpToMs = -Infinity;
  #shutDown = false;

  constructor(context: Context, plans: LoopPlans) {
    this.#context = context;
    this.#plans = plans;
    this.interlock = new Interlock(context, plans.plan.gso);
    this.#replan = context.timeline.job("command", () => this.dispatch());
    const hooks = { changed: () => this.changes$.next(), replan: this.#replan };
    this.schedules = new Map(
      context.hub.links
        .filter(({ kind }) => kind === "payload")
        .map((link) => [link.id, new PayloadSchedule(context, link, hooks)]),
    );
    context.timeline.jumps$.subscribe(() => {
      this.#sentUpToMs = -Infinity;
      for (const schedule of this.schedules.values()) schedule.forget();
    });
    this.#replan();
  }

  /** Withdraws every window, for good. */
  shutDown(): void {
    this.#shutDown = true;
    this.dispatch();
  }

  /** Brings every payload's schedule into line with the plan, at once. */
  dispatch(): void {
    const due = new Map<string, PlannedWindow[]>();
    for (const window of this.interlock.screen(this.#shutDown ? [] : this.#dueWindows())) {
      due.set(window.satellite, [...(due.get(window.satellite) ?? []), window]);
    }
    const muted = new Set(this.#plans.plan.rules.muted);
    for (const [satellite, schedule] of this.schedules) {
      schedule.update(due.get(satellite) ?? [], this.#shutDown || muted.has(satellite));
    }
    for (const { window } of this.interlock.refusals) this.#wakeBy(window.endMs);
    this.changes$.next();
  }

  #wakeBy(timeMs: number): void {
    if (timeMs >= this.#wakeMs) return;
    this.#wakeMs = timeMs;
    this.#wake?.cancel();
    this.#wake = this.#context.timeline.at(timeMs, this.#replan);
  }

  #dueWindows(): PlannedWindow[] {
    const { constellation, timeline, hub } = this.#context;
    const { nowMs } = timeline;
    const steppedLeadMs = leadMs(this.#context, false);
    const ownClockLeadMs = hub.outside.size > 0 ? leadMs(this.#context, true) : steppedLeadMs;
    const dwellMs = Math.ceil(constellation.dwellS * SECOND_MS);
    const untilMs = Math.max(nowMs + ownClockLeadMs + dwellMs, this.#sentUpToMs);
    const due: PlannedWindow[] = [];
    let wakeMs = nowMs + dwellMs;
    for (const { id } of constellation.loops) {
      for (const window of this.#plans.plan.windows(id, nowMs, untilMs)) {
        const schedule = this.schedules.get(window.satellite);
        const sendMs =
          window.startMs - (schedule?.link.peer?.stepped === false ? ownClockLeadMs : steppedLeadMs);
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
