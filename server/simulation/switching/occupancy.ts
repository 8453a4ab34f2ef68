import { merge, Subject } from "rxjs";
import type { EventOf } from "../../../shared/protocol/events.ts";
import { weakest } from "../../../shared/protocol/evidence.ts";
import type { TaskHandle } from "../../../shared/time/task-queue.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import type { Dispatcher } from "./dispatcher.ts";
import type { LoopPlans } from "./loop-plans.ts";
import { nearLoops } from "./near-loops.ts";
import type { Transmitters } from "./transmitters.ts";

export type LoopOccupancy = Omit<EventOf<"occupancy">, "seq" | "time" | "type">;

/** Places the transmitters that are on in their loops. */
export class Occupancy {
  /** A loop's occupancy has changed. */
  readonly changes$ = new Subject<LoopOccupancy>();
  /** All reports of an instant have been taken into account. */
  readonly observed$ = new Subject<void>();
  readonly transmitters: Transmitters;
  /** The satellites that are on without a window. */
  strays: readonly string[] = [];
  /** Those that do not report, and may be on, in a loop or outside. */
  unconfirmed: readonly string[] = [];
  readonly #scheduler: Scheduler;
  readonly #plans: LoopPlans;
  readonly #dispatcher: Dispatcher;
  readonly #loops = new Map<string, LoopOccupancy>();
  readonly #observe: () => void;
  #wake: TaskHandle | undefined;

  constructor(transmitters: Transmitters, plans: LoopPlans, dispatcher: Dispatcher, scheduler: Scheduler) {
    this.#scheduler = scheduler;
    this.#plans = plans;
    this.#dispatcher = dispatcher;
    this.transmitters = transmitters;
    this.#observe = scheduler.job("observe", () => this.#update());
    merge(transmitters.changes$, plans.changes$, dispatcher.changes$).subscribe(this.#observe);
  }

  of(loop: string): LoopOccupancy {
    return this.#loops.get(loop) ?? { loop, state: "unknown", satellite: null, transmitters: [] };
  }

  #update(): void {
    const { nowMs } = this.#scheduler;
    const loopOf = new Map<string, string | undefined>();
    const [on, unknown] = [[...this.transmitters.on].sort(), this.transmitters.unconfirmed.sort()];
    const windowless = new Set<string>();
    let wakeMs = Infinity;
    for (const satellite of [...on, ...unknown]) {
      const window = this.#dispatcher.schedules.get(satellite)?.windowAt(nowMs);
      const place = window ? { loop: window.loop, untilMs: Infinity } : this.#placeOfStray(satellite);
      if (!window) windowless.add(satellite);
      loopOf.set(satellite, place.loop);
      wakeMs = Math.min(wakeMs, place.untilMs);
    }
    this.strays = on.filter((satellite) => windowless.has(satellite));
    this.#wake?.cancel();
    if (wakeMs < Infinity) this.#wake = this.#scheduler.at(wakeMs, this.#observe);
    const unconfirmed = new Set(unknown);
    for (const { id } of this.#plans.plan.constellation.loops) {
      const inLoop = (satellite: string): boolean => loopOf.get(satellite) === id;
      this.#settle(id, on.filter(inLoop), unknown.filter(inLoop));
      for (const satellite of this.of(id).unconfirmed ?? []) unconfirmed.add(satellite);
    }
    this.unconfirmed = [...unconfirmed];
    this.observed$.next();
  }

  #settle(loop: string, transmitters: string[], unconfirmed: string[]): void {
    const { holder, next } = this.#plans.of(loop);
    const planned = holder?.satellite;
    const holderUnknown = planned !== undefined && this.transmitters.stateOf(planned) === "unknown";
    if (holderUnknown && !unconfirmed.includes(planned)) unconfirmed.push(planned);
    const satellite =
      planned !== undefined && transmitters.includes(planned) ? planned : (transmitters[0] ?? null);
    let state: LoopOccupancy["state"] = transmitters.length > 1 ? "overlap" : "lit";
    if (satellite === null) state = holderUnknown ? "unknown" : "dark";
    const { candidates } = this.#plans.plan.constellation;
    const awaited = (holder ?? next)?.satellite ?? candidates?.find((each) => each.loop === loop)?.satellites;
    const deciding = [...transmitters, ...unconfirmed].concat(awaited ?? []);
    const evidence = weakest(deciding.map((id) => this.transmitters.evidenceOf(id)));
    const before = this.#loops.get(loop);
    if (
      before?.state === state &&
      before.satellite === satellite &&
      before.evidence === evidence &&
      `${before.transmitters}` === `${transmitters}` &&
      `${before.unconfirmed ?? ""}` === `${unconfirmed}`
    ) {
      return;
    }
    const occupancy = {
      loop,
      state,
      satellite,
      transmitters,
      evidence,
      ...(unconfirmed.length > 0 && { unconfirmed }),
    };
    this.#loops.set(loop, occupancy);
    this.changes$.next(occupancy);
  }

  /** The loop that a satellite without a window is in or near, and until when that answer holds. */
  #placeOfStray(satellite: string): { loop: string | undefined; untilMs: number } {
    const { constellation } = this.#plans.plan;
    const { nowMs } = this.#scheduler;
    let untilMs = nowMs + Math.ceil(constellation.dwellS * SECOND_MS);
    let loop: string | undefined;
    for (const near of nearLoops(this.#plans.plan, satellite, nowMs, untilMs)) {
      if (near.startMs <= nowMs && nowMs < near.endMs) loop ??= near.loop;
      untilMs = Math.min(untilMs, ...[near.startMs, near.endMs].filter((edgeMs) => edgeMs > nowMs));
    }
    return { loop, untilMs };
  }
}
