import { Subject } from "rxjs";
import type { AntennaReport } from "../../../shared/protocol/adapter.ts";
import type { AntennaState } from "../../../shared/protocol/vocabulary.ts";
import type { Context } from "../devices/context.ts";

/** An antenna without position feedback is taken at its word, since nothing better can be known. */
export function carriesTraffic(state: AntennaState): boolean {
  return state === "locked" || state === "unverified";
}

/** What the stations report of their antennas. */
export class AntennaStates {
  readonly changes$ = new Subject<void>();
  /** The loops on which each station is off target, for those that have any. */
  readonly offTarget = new Map<string, string[]>();
  readonly #context: Context;
  /** By station and then loop. */
  readonly #states = new Map<string, Map<string, AntennaState>>();
  /** The last word from each station that has had any since the last look; undefined if it has none to give. */
  readonly #news = new Map<string, readonly AntennaReport[] | undefined>();

  constructor(context: Context) {
    const { hub, timeline } = context;
    this.#context = context;
    const review = timeline.job("route", () => this.#update());
    const note = (station: string, antennas?: readonly AntennaReport[]): void => {
      this.#news.set(station, antennas);
      review();
    };
    for (const { kind, id, news$ } of hub.links) {
      if (kind !== "earth-station") continue;
      this.#states.set(id, new Map());
      note(id);
      timeline.jumps$.subscribe(() => note(id));
      news$.subscribe((news) => note(id, news.type === "pointing" ? news.antennas : undefined));
    }
  }

  stateOf(station: string, loop: string): AntennaState {
    return this.#states.get(station)?.get(loop) ?? "unknown";
  }

  canUse(station: string, loop: string): boolean {
    return carriesTraffic(this.stateOf(station, loop));
  }

  #update(): void {
    const { constellation, log } = this.#context;
    let changed = false;
    for (const [station, states] of this.#states) {
      if (!this.#news.has(station)) continue;
      const antennas = this.#news.get(station);
      for (const { id: loop } of constellation.loops) {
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
    this.#news.clear();
    if (changed) this.changes$.next();
  }
}
