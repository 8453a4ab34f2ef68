import { type EventOf, isJump, type RunEvent } from "../../../shared/protocol/events.ts";
import type { InjectedFault } from "../../../shared/protocol/faults.ts";
import type { RouteResult } from "../../../shared/protocol/route.ts";
import type { World } from "../../input/configs/targets.ts";
import type { EventLog } from "../../simulation/kernel/event-log.ts";
import type { Note } from "../../simulation/kernel/notes.ts";
import { Lane } from "./state-history.ts";

type LoopLane = Lane<readonly string[], "dark" | "lit" | "overlap">;
type ServiceLane = Lane<RouteResult | undefined, "up" | "down">;

/** One life of an alarm, from being raised. */
export interface Episode {
  readonly raised: EventOf<"alarm">;
  acknowledgedMs?: number;
  clearedMs?: number;
}

/** A run without an end keeps only this many of its latest alarms, actions and ended faults. */
const KEPT_WITHOUT_END = 1000;

function loopState(transmitters: readonly string[]): "dark" | "lit" | "overlap" {
  return transmitters.length === 0 ? "dark" : transmitters.length === 1 ? "lit" : "overlap";
}

/** Adds up a run from its events and notes alone, so that live, headless and restarted runs score alike. */
export class Tally {
  startMs: number;
  readonly endMs: number;
  readonly loops: ReadonlyMap<string, LoopLane>;
  readonly services: ReadonlyMap<string, ServiceLane>;
  readonly strays: Lane<readonly string[], "some" | "none">;
  /** The most that each service has needed. */
  readonly longestRoutes = new Map<string, { spaceHops: number; interLoopLinks: number }>();
  readonly worstSwitchErrorsMs = new Map<string, number>();
  readonly faults = new Map<number, InjectedFault>();
  readonly problems: string[] = [];
  handovers = { verified: 0, failed: 0 };
  episodes: Episode[] = [];
  actions: EventOf<"action">[] = [];
  /** The index of the scenario's next step. */
  nextStep = 0;

  constructor({ scene, constellation }: World, startMs: number, endMs = Infinity) {
    this.startMs = startMs;
    this.endMs = endMs;
    this.loops = new Map(
      constellation.loops.map(({ id }) => [
        id,
        new Lane<readonly string[], ReturnType<typeof loopState>>([], startMs, loopState),
      ]),
    );
    const reach = (route: RouteResult | undefined): "up" | "down" =>
      route && "loops" in route ? "up" : "down";
    this.services = new Map(
      scene.services.map(({ name }) => [
        name,
        new Lane<RouteResult | undefined, "up" | "down">(undefined, startMs, reach),
      ]),
    );
    this.strays = new Lane<readonly string[], "some" | "none">([], startMs, (on) =>
      on.length > 0 ? "some" : "none",
    );
  }

  follow({ events$, notes$ }: EventLog): void {
    events$.subscribe((event) => this.take(event));
    notes$.subscribe((note) => this.note(note));
  }

  take(event: RunEvent): void {
    switch (event.type) {
      case "command":
        if (event.switchErrorMs !== undefined && !this.#isLate(event))
          this.#switched(event.loop, event.switchErrorMs);
        break;
      case "handover":
        if (!this.#isLate(event)) this.handovers.verified++;
        break;
      case "handover-failed":
        if (this.#isLate(event)) break;
        this.handovers.failed++;
        // A switch that has not come is at least this late.
        this.#switched(event.loop, Date.parse(event.time) - Date.parse(event.planned));
        break;
      case "route":
        if (!this.#isLate(event)) this.#route(event);
        break;
      case "alarm":
        if (!this.#isLate(event)) this.#alarm(event);
        break;
      case "action":
        if (!this.#isLate(event)) this.actions = this.#with(this.actions, event);
        break;
      case "clock":
        if (isJump(event) && this.endMs === Infinity) this.#restart(Date.parse(event.time));
        break;
    }
  }

  note(note: Note): void {
    if (note.type === "fault") this.#fault(note.fault);
    if (note.timeMs > this.endMs) return;
    if (note.type === "lit") this.loops.get(note.loop)?.set(note.transmitters, note.timeMs);
    if (note.type === "strays") this.strays.set(note.satellites, note.timeMs);
    if (note.type !== "step") return;
    this.nextStep = note.index + 1;
    if (note.problem !== null) this.problems.push(note.problem);
  }

  #switched(loop: string, errorMs: number): void {
    this.worstSwitchErrorsMs.set(loop, Math.max(Math.abs(errorMs), this.worstSwitchErrorsMs.get(loop) ?? 0));
  }

  #isLate({ time }: RunEvent): boolean {
    return Date.parse(time) > this.endMs;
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
    });
  }

  #alarm(event: EventOf<"alarm">): void {
    const timeMs = Date.parse(event.time);
    if (event.change === "raised") this.episodes = this.#with(this.episodes, { raised: event });
    // One acknowledgement answers for every time that the alarm has come and gone unseen.
    for (let index = this.episodes.length - 1; index >= 0; index--) {
      const episode = this.episodes[index];
      if (episode?.raised.id !== event.id) continue;
      if (event.change === "cleared") episode.clearedMs ??= timeMs;
      if (
        (event.change !== "acknowledged" && event.change !== "shelved") ||
        episode.acknowledgedMs !== undefined
      )
        break;
      episode.acknowledgedMs = timeMs;
    }
  }

  #restart(timeMs: number): void {
    this.startMs = timeMs;
    for (const lane of [...this.loops.values(), ...this.services.values(), this.strays]) lane.restart(timeMs);
    this.worstSwitchErrorsMs.clear();
    this.handovers = { verified: 0, failed: 0 };
    this.episodes = [];
    this.actions = [];
  }
}
