import { Subject } from "rxjs";
import type { EventOf } from "../../../shared/protocol/events.ts";
import type { Appointment } from "../../../shared/time/agenda.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { Context } from "../devices/context.ts";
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
  readonly #context: Context;
  readonly #loops = new Map<string, LoopPlan>();
  readonly #review: () => void;
  #plan: Plan;
  #wake: Appointment | undefined;

  constructor(context: Context, plan: Plan) {
    this.#context = context;
    this.#plan = plan;
    this.#review = context.timeline.job("command", () => this.#update());
    context.timeline.jumps$.subscribe(() => {
      this.#loops.clear();
      this.#review();
    });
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

  /** When the overlap or guard ends that has begun last in a loop. */
  marginEndMs(loop: string): number {
    const { holder, next } = this.of(loop);
    const marginMs = Math.abs(this.#plan.marginMs);
    const begun = [next, holder].find(
      (hold) => hold && hold.startMs - marginMs <= this.#context.timeline.nowMs,
    );
    return (begun?.startMs ?? -Infinity) + marginMs;
  }

  /** The first instant after `afterMs` at which any loop changes hands, within the look-ahead. */
  nextHandoverMs(afterMs: number): number {
    const starts = this.#context.constellation.loops.map(({ id }) => this.#planAt(id, afterMs).next?.startMs);
    return Math.min(...starts.map((startMs) => startMs ?? Infinity));
  }

  #planAt(loop: string, timeMs: number): LoopPlan {
    const dwellMs = this.#context.constellation.dwellS * SECOND_MS;
    const holds = this.#plan.holds(loop, timeMs, timeMs + LOOKAHEAD_DWELLS * dwellMs);
    return {
      holder: holds.find(({ startMs }) => startMs <= timeMs),
      next: holds.find(({ startMs }) => startMs > timeMs),
    };
  }

  #update(): void {
    const { constellation, timeline, log } = this.#context;
    const { nowMs } = timeline;
    let wakeMs = nowMs + Math.ceil(constellation.dwellS * SECOND_MS) + 1;
    for (const { id: loop } of constellation.loops) {
      const before = this.#loops.get(loop);
      const { holder, next } = this.#planAt(loop, nowMs);
      wakeMs = Math.min(wakeMs, holder?.endMs ?? next?.startMs ?? Infinity);
      if (before && sameHold(before.holder, holder) && sameHold(before.next, next)) continue;
      this.#loops.set(loop, { holder, next });
      log.emit({ type: "plan", loop, holder: described(holder), next: described(next) });
      const outgoing = before?.holder;
      if (outgoing && holder?.startMs === outgoing.endMs && holder.satellite !== outgoing.satellite) {
        this.handovers$.next({ outgoing, incoming: holder });
      }
      this.changes$.next();
    }
    this.#wake?.cancel();
    this.#wake = timeline.at(wakeMs, this.#review);
  }
}
