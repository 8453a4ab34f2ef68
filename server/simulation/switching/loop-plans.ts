import { Subject } from "rxjs";
import type { EventOf } from "../../../shared/protocol/events.ts";
import type { TaskHandle } from "../../../shared/time/task-queue.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { EventLog } from "../kernel/event-log.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import type { Hold, Plan } from "./plan.ts";

export interface LoopPlan {
  readonly holder: Hold | undefined;
  readonly next: Hold | undefined;
}

/** How far the next holder is looked for. */
const LOOKAHEAD_DWELLS = 4;

function sameHold(a: Hold | undefined, b: Hold | undefined): boolean {
  return a?.satellite === b?.satellite && a?.startMs === b?.startMs && a?.endMs === b?.endMs;
}

function described(hold: Hold | undefined): EventOf<"plan">["holder"] {
  return hold ? { satellite: hold.satellite, start: isoTime(hold.startMs), end: isoTime(hold.endMs) } : null;
}

/** Follows the plan through time: who is meant to hold each loop now, and who is next. */
export class LoopPlans {
  readonly changes$ = new Subject<void>();
  /** One hold has just ended, and another begun. */
  readonly handovers$ = new Subject<{ outgoing: Hold; incoming: Hold }>();
  readonly #scheduler: Scheduler;
  readonly #log: EventLog;
  readonly #loops = new Map<string, LoopPlan>();
  readonly #review: () => void;
  #plan: Plan;
  #wake: TaskHandle | undefined;

  constructor(plan: Plan, scheduler: Scheduler, log: EventLog) {
    this.#plan = plan;
    this.#scheduler = scheduler;
    this.#log = log;
    this.#review = scheduler.job("command", () => this.#update());
    this.#review();
  }

  reset(): void {
    this.#loops.clear();
    this.#review();
  }

  get plan(): Plan {
    return this.#plan;
  }

  replace(plan: Plan): void {
    this.#plan = plan;
    this.#review();
  }

  of(loop: string): LoopPlan {
    return this.#loops.get(loop) ?? { holder: undefined, next: undefined };
  }

  /** The end of the loop's latest overlap or guard, among those that have begun. */
  marginEndMs(loop: string): number {
    const { holder, next } = this.of(loop);
    const marginMs = Math.abs(this.#plan.marginMs);
    const begun = [next, holder].find((hold) => hold && hold.startMs - marginMs <= this.#scheduler.nowMs);
    return (begun?.startMs ?? -Infinity) + marginMs;
  }

  /** The first instant after `afterMs` at which any loop changes hands, within the look-ahead. */
  nextHandoverMs(afterMs: number): number {
    const starts = this.#plan.constellation.loops.map(({ id }) => this.#planAt(id, afterMs).next?.startMs);
    return Math.min(...starts.map((startMs) => startMs ?? Infinity));
  }

  #planAt(loop: string, timeMs: number): LoopPlan {
    const dwellMs = this.#plan.constellation.dwellS * SECOND_MS;
    const holds = this.#plan.holds(loop, timeMs, timeMs + LOOKAHEAD_DWELLS * dwellMs);
    return {
      holder: holds.find(({ startMs }) => startMs <= timeMs),
      next: holds.find(({ startMs }) => startMs > timeMs),
    };
  }

  #update(): void {
    const { constellation } = this.#plan;
    const { nowMs } = this.#scheduler;
    let wakeMs = nowMs + Math.ceil(constellation.dwellS * SECOND_MS) + 1;
    for (const { id: loop } of constellation.loops) {
      const before = this.#loops.get(loop);
      const { holder, next } = this.#planAt(loop, nowMs);
      wakeMs = Math.min(wakeMs, holder?.endMs ?? next?.startMs ?? Infinity);
      if (before && sameHold(before.holder, holder) && sameHold(before.next, next)) continue;
      this.#loops.set(loop, { holder, next });
      this.#log.emit({ type: "plan", loop, holder: described(holder), next: described(next) });
      const outgoing = before?.holder;
      if (outgoing && holder?.startMs === outgoing.endMs && holder.satellite !== outgoing.satellite) {
        this.handovers$.next({ outgoing, incoming: holder });
      }
      this.changes$.next();
    }
    this.#wake?.cancel();
    this.#wake = this.#scheduler.at(wakeMs, this.#review);
  }
}
