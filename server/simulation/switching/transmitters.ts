import { type Observable, Subject } from "rxjs";
import type { TransmitterState } from "../../../shared/protocol/vocabulary.ts";
import type { DeviceLink, DeviceMessage } from "../devices/device-link.ts";

/** Which transmitters are on, as the payloads report it. */
export class Transmitters {
  /** The satellite whose state has changed. */
  readonly changes$ = new Subject<string>();
  readonly on = new Set<string>();
  readonly #reports = new Map<string, { state: TransmitterState; sinceMs: number }>();
  readonly #satellites: readonly string[];

  constructor(payloads: readonly DeviceLink[], messagesOf: (link: DeviceLink) => Observable<DeviceMessage>) {
    this.#satellites = payloads.map(({ id }) => id);
    for (const link of payloads) messagesOf(link).subscribe((message) => this.#receive(link.id, message));
  }

  stateOf(satellite: string): TransmitterState {
    return this.#reports.get(satellite)?.state ?? "unknown";
  }

  /** When, by its own clock, a payload last reported a different state. */
  sinceMs(satellite: string): number | undefined {
    return this.#reports.get(satellite)?.sinceMs;
  }

  /** Makes every transmitter unknown until it reports. */
  reset(): void {
    for (const satellite of this.#satellites) this.#forget(satellite);
  }

  #receive(satellite: string, message: DeviceMessage): void {
    if (message.type === "attached" || message.type === "lost") this.#forget(satellite);
    if (message.type !== "telemetry") return;
    if (message.transmitting === null) this.#forget(satellite);
    else this.#set(satellite, message.transmitting ? "on" : "off", message.timeMs);
  }

  #forget(satellite: string): void {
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
