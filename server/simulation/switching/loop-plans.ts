import { Subject } from "rxjs";
import type { NextDark } from "../../../shared/protocol/dark-time.ts";
import type { EventOf } from "../../../shared/protocol/events.ts";
import type { TaskHandle } from "../../../shared/time/task-queue.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { EventLog } from "../kernel/event-log.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import type { Hold } from "./holds.ts";
import { darkAhead, type KnownDark } from "./known-dark.ts";
import type { Plan } from "./plan.ts";

export interface LoopPlan {
  readonly holder: Hold | undefined;
  readonly next: Hold | undefined;
  readonly dark?: KnownDark | undefined;
}

/** How far the next holder is looked for. */
const LOOKAHEAD_DWELLS = 4;

/** An outage may cut the pass of a moved hold and leave its times. Its window then has another id. */
function sameHold(a: Hold | undefined, b: Hold | undefined): boolean {
  return (
    a?.satellite === b?.satellite &&
    a?.startMs === b?.startMs &&
    a?.endMs === b?.endMs &&
    a?.pass.entryMs === b?.pass.entryMs
  );
}

function described(hold: Hold | undefined): EventOf<"plan">["holder"] {
  return hold ? { satellite: hold.satellite, start: isoTime(hold.startMs), end: isoTime(hold.endMs) } : null;
}

function sameDark(a: KnownDark | undefined, b: KnownDark | undefined): boolean {
  return a?.fromMs === b?.fromMs && a?.untilMs === b?.untilMs && a?.cause === b?.cause;
}

function describedDark({ fromMs, untilMs, cause, kind }: KnownDark): NextDark {
  return { from: isoTime(fromMs), until: untilMs < Infinity ? isoTime(untilMs) : null, cause, kind };
}

/** Follows the plan through time: who is meant to hold each loop now, who is next, and when it will be dark. */
export class LoopPlans {
  readonly changes$ = new Subject<void>();
  /** A hold has just begun, straight after another or after the interlock's gap between their passes. */
  readonly handovers$ = new Subject<{ outgoing: Hold; incoming: Hold }>();
  readonly #scheduler: Scheduler;
  readonly #log: EventLog;
  readonly #loops = new Map<string, LoopPlan>();
  readonly #review: () => void;
  #plan: Plan;
  /** The plan that `#loops` was worked out from. */
  #reviewed: Plan | undefined;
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

  #stillHolds(known: KnownDark | undefined): boolean {
    return this.#reviewed === this.#plan && this.#scheduler.nowMs < (known?.untilMs ?? Infinity);
  }

  /** Dark time that is under way keeps the start that it had. */
  #darkAfter(loop: string, known: KnownDark | undefined): KnownDark | undefined {
    const { nowMs } = this.#scheduler;
    const begun = known && known.fromMs < nowMs ? known : undefined;
    if (begun && begun.untilMs < Infinity && this.#stillHolds(begun)) return begun;
    const dark = darkAhead(this.#plan, loop, nowMs);
    return begun && dark?.fromMs === nowMs ? { ...dark, fromMs: begun.fromMs } : dark;
  }

  /** The hold from which `holder` has just taken over, if it has. */
  #outgoingBefore(holder: Hold, before: LoopPlan): Hold | undefined {
    if (before.holder) return before.holder.endMs === holder.startMs ? before.holder : undefined;
    if (holder.startMs !== this.#scheduler.nowMs) return undefined;
    const { loop, pass } = holder;
    const dwellMs = this.#plan.constellation.dwellS * SECOND_MS;
    return this.#plan
      .holds(loop, pass.entryMs - dwellMs, pass.entryMs)
      .find((hold) => hold.pass.exitMs === pass.entryMs);
  }

  #update(): void {
    const { constellation } = this.#plan;
    const { nowMs } = this.#scheduler;
    let wakeMs = nowMs + Math.ceil(constellation.dwellS * SECOND_MS) + 1;
    for (const { id: loop } of constellation.loops) {
      const before = this.#loops.get(loop);
      const { holder, next } = this.#planAt(loop, nowMs);
      const same = before && sameHold(before.holder, holder) && sameHold(before.next, next);
      const dark =
        same && holder && this.#stillHolds(before.dark) ? before.dark : this.#darkAfter(loop, before?.dark);
      wakeMs = Math.min(wakeMs, holder?.endMs ?? next?.startMs ?? Infinity, dark?.untilMs ?? Infinity);
      if (same && sameDark(before.dark, dark)) continue;
      this.#loops.set(loop, { holder, next, dark });
      const nextDark = dark && { nextDark: describedDark(dark) };
      this.#log.emit({ type: "plan", loop, holder: described(holder), next: described(next), ...nextDark });
      const outgoing = before && holder && this.#outgoingBefore(holder, before);
      if (outgoing && outgoing.satellite !== holder.satellite)
        this.handovers$.next({ outgoing, incoming: holder });
      this.changes$.next();
    }
    this.#reviewed = this.#plan;
    this.#wake?.cancel();
    this.#wake = this.#scheduler.at(wakeMs, this.#review);
  }
}
