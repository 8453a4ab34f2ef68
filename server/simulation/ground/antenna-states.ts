import { Subject } from "rxjs";
import type { Loop } from "../../../shared/orbit/constellation.ts";
import type { Evidence } from "../../../shared/protocol/evidence.ts";
import type { AntennaState } from "../../../shared/protocol/vocabulary.ts";
import type { DeviceLink, Report } from "../devices/device-link.ts";
import type { EventLog } from "../kernel/event-log.ts";
import type { Scheduler } from "../kernel/scheduler.ts";

/** An antenna without position feedback is assumed to be on target, since nothing better can be known. */
export function carriesTraffic(state: AntennaState): boolean {
  return state === "locked" || state === "unverified";
}

type Pointing = Extract<Report, { type: "pointing" }>;

/** A report's own evidence is that of the uplink, so it tells only whether the antennas are real. */
function evidenceFor(state: AntennaState, report: Pointing | undefined): Evidence {
  if (!report || state === "unknown") return "none";
  if (report.evidence === "simulated") return "simulated";
  return state === "unverified" ? "commanded" : "measured";
}

/** What the stations report of their antennas. */
export class AntennaStates {
  readonly changes$ = new Subject<void>();
  /** The loops on which each station is off target, for those that have any. */
  readonly offTarget = new Map<string, string[]>();
  /** By station and then loop. */
  readonly #states = new Map<string, Map<string, { state: AntennaState; evidence: Evidence }>>();
  /** Each station's latest report since the last update. Undefined makes its antennas unknown. */
  readonly #reports = new Map<string, Pointing | undefined>();
  readonly #review: () => void;

  constructor(links: readonly DeviceLink[], loops: readonly Loop[], scheduler: Scheduler, log: EventLog) {
    this.#review = scheduler.job("route", () => this.#update(loops, log));
    for (const { id, messages$ } of links.filter(({ kind }) => kind === "earth-station")) {
      this.#states.set(id, new Map());
      messages$.subscribe((message) => this.#note(id, message.type === "pointing" ? message : undefined));
    }
    this.reset();
  }

  /** Makes every antenna unknown until its station reports. */
  reset(): void {
    for (const station of this.#states.keys()) this.#note(station, undefined);
  }

  canUse(station: string, loop: string): boolean {
    return carriesTraffic(this.#states.get(station)?.get(loop)?.state ?? "unknown");
  }

  #note(station: string, report: Pointing | undefined): void {
    this.#reports.set(station, report);
    this.#review();
  }

  #update(loops: readonly Loop[], log: EventLog): void {
    let changed = false;
    for (const [station, states] of this.#states) {
      if (!this.#reports.has(station)) continue;
      const report = this.#reports.get(station);
      const antennas = report?.antennas;
      for (const { id: loop } of loops) {
        const state = antennas
          ? (antennas.find((antenna) => antenna.loop === loop)?.state ?? "idle")
          : "unknown";
        const evidence = evidenceFor(state, report);
        const before = states.get(loop);
        if (state === before?.state && evidence === before.evidence) continue;
        states.set(loop, { state, evidence });
        log.emit({ type: "antenna", station, loop, state, evidence });
        changed = true;
      }
      const missed = (antennas ?? [])
        .map(({ loop }) => loop)
        .filter((loop) => states.get(loop)?.state === "off-target");
      if (missed.length > 0) this.offTarget.set(station, missed);
      else this.offTarget.delete(station);
    }
    this.#reports.clear();
    if (changed) this.changes$.next();
  }
}
