import { Subject } from "rxjs";
import type { Loop } from "../../../shared/orbit/constellation.ts";
import type { AntennaReport } from "../../../shared/protocol/adapter.ts";
import type { AntennaState } from "../../../shared/protocol/vocabulary.ts";
import type { DeviceLink } from "../devices/device-link.ts";
import type { EventLog } from "../kernel/event-log.ts";
import type { Scheduler } from "../kernel/scheduler.ts";

/** An antenna without position feedback is assumed to be on target, since nothing better can be known. */
export function carriesTraffic(state: AntennaState): boolean {
  return state === "locked" || state === "unverified";
}

/** What the stations report of their antennas. */
export class AntennaStates {
  readonly changes$ = new Subject<void>();
  /** The loops on which each station is off target, for those that have any. */
  readonly offTarget = new Map<string, string[]>();
  /** By station and then loop. */
  readonly #states = new Map<string, Map<string, AntennaState>>();
  /** Each station's latest report since the last update. Undefined makes its antennas unknown. */
  readonly #reports = new Map<string, readonly AntennaReport[] | undefined>();
  readonly #review: () => void;

  constructor(links: readonly DeviceLink[], loops: readonly Loop[], scheduler: Scheduler, log: EventLog) {
    this.#review = scheduler.job("route", () => this.#update(loops, log));
    for (const { id, messages$ } of links.filter(({ kind }) => kind === "earth-station")) {
      this.#states.set(id, new Map());
      messages$.subscribe((message) =>
        this.#note(id, message.type === "pointing" ? message.antennas : undefined),
      );
    }
    this.reset();
  }

  /** Makes every antenna unknown until its station reports. */
  reset(): void {
    for (const station of this.#states.keys()) this.#note(station, undefined);
  }

  canUse(station: string, loop: string): boolean {
    return carriesTraffic(this.#states.get(station)?.get(loop) ?? "unknown");
  }

  #note(station: string, antennas: readonly AntennaReport[] | undefined): void {
    this.#reports.set(station, antennas);
    this.#review();
  }

  #update(loops: readonly Loop[], log: EventLog): void {
    let changed = false;
    for (const [station, states] of this.#states) {
      if (!this.#reports.has(station)) continue;
      const antennas = this.#reports.get(station);
      for (const { id: loop } of loops) {
        const state = antennas
          ? (antennas.find((antenna) => antenna.loop === loop)?.state ?? "idle")
          : "unknown";
        if (state === states.get(loop)) continue;
        states.set(loop, state);
        log.emit({ type: "antenna", station, loop, state });
        changed = true;
      }
      const missed = (antennas ?? [])
        .map(({ loop }) => loop)
        .filter((loop) => states.get(loop) === "off-target");
      if (missed.length > 0) this.offTarget.set(station, missed);
      else this.offTarget.delete(station);
    }
    this.#reports.clear();
    if (changed) this.changes$.next();
  }
}
