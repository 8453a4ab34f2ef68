import { type EventOf, type RunEvent, startsAfresh } from "../../../shared/protocol/events.ts";
import type { InjectedFault } from "../../../shared/protocol/faults.ts";
import type { RouteResult } from "../../../shared/protocol/route.ts";
import type { LoadedScene } from "../../../shared/protocol/targets.ts";
import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";
import type { EventLog, LoopTruth, Note } from "../../simulation/kernel/event-log.ts";
import { doubting, type LoopHistory, loopHistory, UNOBSERVED } from "./loop-history.ts";
import { StateHistory } from "./state-history.ts";

type ServiceHistory = StateHistory<RouteResult | undefined, "up" | "down">;

/** One time that an alarm was raised. */
export interface AlarmOccurrence {
  readonly raised: EventOf<"alarm">;
  acknowledgedMs?: number;
  clearedMs?: number;
}

/** A run without an end keeps only this many of its latest alarms, actions and ended faults. */
const KEPT_WITHOUT_END = 1000;

const someOrNone = (ids: readonly string[]): "some" | "none" => (ids.length > 0 ? "some" : "none");

function serviceState(route: RouteResult | undefined): "up" | "down" {
  return route && "loops" in route ? "up" : "down";
}

/** Adds up a run from its events and notes alone, so that live, headless and restarted runs score alike. */
export class RunStats {
  startMs: number;
  readonly endMs: number;
  readonly loops: ReadonlyMap<string, LoopHistory>;
  readonly services: ReadonlyMap<string, ServiceHistory>;
  readonly strays: StateHistory<readonly string[], "some" | "none">;
  /** The payloads that may be on without anyone being able to tell, and the outside stations that cannot be read. */
  readonly unknown: StateHistory<readonly string[], "some" | "none", DeviceKind>;
  /** The most that each service has needed, and every loop that it has used. */
  readonly longestRoutes = new Map<
    string,
    { spaceHops: number; interLoopLinks: number; loops: Set<string> }
  >();
  readonly worstSwitchErrorsMs = new Map<string, number>();
  readonly faults = new Map<number, InjectedFault>();
  readonly problems: string[] = [];
  handovers = { verified: 0, failed: 0 };
  occurrences: AlarmOccurrence[] = [];
  actions: EventOf<"action">[] = [];
  /** The index of the scenario's next step. */
  nextStep = 0;
  /** From a stand-down to the next start, nothing counts. */
  #suspended = false;

  constructor({ scene, constellation }: LoadedScene, startMs: number, endMs = Infinity) {
    this.startMs = startMs;
    this.endMs = endMs;
    this.loops = new Map(constellation.loops.map(({ id }) => [id, loopHistory(startMs)]));
    this.services = new Map(
      scene.services.map(({ name }) => [name, new StateHistory(undefined, startMs, serviceState)]),
    );
    this.strays = new StateHistory([], startMs, someOrNone);
    const kindOf = (id: string): DeviceKind =>
      scene.stations.some(({ name }) => name === id) ? "earth-station" : "payload";
    this.unknown = new StateHistory([], startMs, someOrNone, (ids) => [...new Set(ids.map(kindOf))]);
  }

  follow({ events$, notes$ }: EventLog): void {
    events$.subscribe((event) => this.take(event));
    notes$.subscribe((note) => this.note(note));
  }

  take(event: RunEvent): void {
    if (event.type === "clock" && event.change === "start") this.#suspended = false;
    if (this.#suspended || (this.endMs < Infinity && Date.parse(event.time) > this.endMs)) return;
    switch (event.type) {
      case "command":
        if (event.switchErrorMs !== undefined) this.#switched(event.loop, event.switchErrorMs);
        break;
      case "handover":
        this.handovers.verified++;
        break;
      case "handover-failed":
        this.handovers.failed++;
        // A switch that has not come is at least this late.
        this.#switched(event.loop, Date.parse(event.time) - Date.parse(event.planned));
        break;
      case "route":
        this.#route(event);
        break;
      case "alarm":
        this.#alarm(event);
        break;
      case "action":
        this.actions = this.#with(this.actions, event);
        break;
      case "clock":
        if (startsAfresh(event) && this.endMs === Infinity) this.#restart(Date.parse(event.time));
        if (event.unobserved && event.from) this.#unobserved(Date.parse(event.from), Date.parse(event.time));
        break;
    }
  }

  note(note: Note): void {
    if (note.type === "fault") this.#fault(note.fault);
    // A silence may first be noticed at a stop, and reaches back to before it.
    if (note.type === "silent") this.#silent(note);
    if (this.#suspended || note.timeMs > this.endMs) return;
    switch (note.type) {
      case "lit":
        this.loops.get(note.loop)?.set(note, note.timeMs);
        break;
      case "strays":
        this.strays.set(note.satellites, note.timeMs);
        this.unknown.set(note.unknown ?? [], note.timeMs);
        break;
      case "step":
        this.nextStep = note.index + 1;
        if (note.problem !== null) this.problems.push(note.problem);
        break;
      case "problem":
        this.problems.push(note.problem);
        break;
      case "stand-down":
        this.#suspended = true;
        break;
    }
  }

  #silent({ satellite, sinceMs, near, timeMs }: Extract<Note, { type: "silent" }>): void {
    const untilMs = Math.min(timeMs, this.endMs);
    const doubted = (truth: LoopTruth): LoopTruth => doubting(satellite, truth);
    for (const { loop, startMs, endMs } of near)
      this.loops.get(loop)?.revise(Math.max(sinceMs, startMs), Math.min(untilMs, endMs), doubted);
    this.unknown.revise(sinceMs, untilMs, (ids) => [...ids, satellite]);
  }

  #unobserved(fromMs: number, toMs: number): void {
    for (const loop of this.loops.values()) loop.interrupt(UNOBSERVED, fromMs, toMs);
    for (const service of this.services.values()) service.interrupt(undefined, fromMs, toMs);
    this.unknown.interrupt(UNOBSERVED.unknown ?? [], fromMs, toMs);
  }

  #switched(loop: string, errorMs: number): void {
    this.worstSwitchErrorsMs.set(loop, Math.max(Math.abs(errorMs), this.worstSwitchErrorsMs.get(loop) ?? 0));
  }

  #with<Item>(items: Item[], item: Item): Item[] {
    items.push(item);
    return this.endMs === Infinity && items.length > 2 * KEPT_WITHOUT_END
      ? items.slice(-KEPT_WITHOUT_END)
      : items;
  }

  #fault(fault: InjectedFault): void {
    this.faults.set(fault.id, fault);
    const oldId = fault.id - KEPT_WITHOUT_END;
    if (this.endMs === Infinity && this.faults.get(oldId)?.active === false) this.faults.delete(oldId);
  }

  #route({ service, route, time }: EventOf<"route">): void {
    this.services.get(service)?.set(route, Date.parse(time));
    if (!("loops" in route)) return;
    const longest = this.longestRoutes.get(service);
    this.longestRoutes.set(service, {
      spaceHops: Math.max(route.spaceHops, longest?.spaceHops ?? 0),
      interLoopLinks: Math.max(route.interLoopLinks, longest?.interLoopLinks ?? 0),
      loops: new Set([...(longest?.loops ?? []), ...route.loops]),
    });
  }

  #alarm(event: EventOf<"alarm">): void {
    const timeMs = Date.parse(event.time);
    if (event.change === "raised") this.occurrences = this.#with(this.occurrences, { raised: event });
    // An acknowledgement also counts for the earlier occurrences that nobody had acknowledged.
    for (let index = this.occurrences.length - 1; index >= 0; index--) {
      const occurrence = this.occurrences[index];
      if (occurrence?.raised.id !== event.id) continue;
      if (event.change === "cleared") occurrence.clearedMs ??= timeMs;
      if (
        (event.change !== "acknowledged" && event.change !== "shelved") ||
        occurrence.acknowledgedMs !== undefined
      )
        break;
      occurrence.acknowledgedMs = timeMs;
    }
  }

  #restart(timeMs: number): void {
    this.startMs = timeMs;
    for (const history of [...this.loops.values(), ...this.services.values(), this.strays, this.unknown])
      history.restart(timeMs);
    this.worstSwitchErrorsMs.clear();
    this.handovers = { verified: 0, failed: 0 };
    this.occurrences = [];
    this.actions = [];
  }
}
