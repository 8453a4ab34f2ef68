import { Subject } from "rxjs";
import type { TransmitterState } from "../../../shared/protocol/vocabulary.ts";
import type { News } from "../devices/device-link.ts";

/** Which transmitters are on, by the payloads' own word. */
export class Transmitters {
  /** The satellite whose state has changed. */
  readonly changes$ = new Subject<string>();
  readonly on = new Set<string>();
  readonly #reports = new Map<string, { state: TransmitterState; sinceMs: number }>();

  stateOf(satellite: string): TransmitterState {
    return this.#reports.get(satellite)?.state ?? "unknown";
  }

  /** When, by its own clock, a payload last reported a different state. */
  sinceMs(satellite: string): number | undefined {
    return this.#reports.get(satellite)?.sinceMs;
  }

  hear(satellite: string, news: News): void {
    if (news.type === "attached" || news.type === "lost") this.forget(satellite);
    if (news.type !== "telemetry") return;
    if (news.transmitting === null) this.forget(satellite);
    else this.#set(satellite, news.transmitting ? "on" : "off", news.timeMs);
  }

  forget(satellite: string): void {
    this.#reports.delete(satellite);
    this.on.delete(satellite);
    this.changes$.next(satellite);
  }

  #set(satellite: string, state: TransmitterState, sinceMs: number): void {
    if (state === this.stateOf(satellite)) return;
    this.#reports.set(satellite, { state, sinceMs });
    if (state === "on") this.on.add(satellite);
    else this.on.delete(satellite);
    this.changes$.next(satellite);
  }
}
