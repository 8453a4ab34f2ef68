import { type Observable, Subject } from "rxjs";
import type { Evidence } from "../../../shared/protocol/evidence.ts";
import type { TransmitterState } from "../../../shared/protocol/vocabulary.ts";
import { type DeviceLink, type DeviceMessage, neverHadAdapter } from "../devices/device-link.ts";

interface Reading {
  readonly state: TransmitterState;
  readonly evidence: Evidence;
  readonly sinceMs: number;
  /** False while the state is the first that was reported. */
  readonly switched: boolean;
}

/** Which transmitters are on, as their devices report it: the payloads, or the stations' uplinks. */
export class Transmitters {
  /** The device whose state or evidence has changed. */
  readonly changes$ = new Subject<string>();
  readonly on = new Set<string>();
  readonly #readings = new Map<string, Reading>();
  readonly #links: readonly DeviceLink[];
  readonly #unknown: Set<DeviceLink>;

  constructor(links: readonly DeviceLink[], messagesOf: (link: DeviceLink) => Observable<DeviceMessage>) {
    this.#links = links;
    this.#unknown = new Set(links);
    for (const link of links) messagesOf(link).subscribe((message) => this.#receive(link, message));
  }

  /** Those that do not report, and may have orders to be on. */
  get unconfirmed(): string[] {
    return [...this.#unknown].filter((link) => !neverHadAdapter(link)).map(({ id }) => id);
  }

  stateOf(id: string): TransmitterState {
    return this.#readings.get(id)?.state ?? "unknown";
  }

  evidenceOf(id: string): Evidence {
    return this.#readings.get(id)?.evidence ?? "none";
  }

  /** When, by its own clock, a device last reported a different state. */
  sinceMs(id: string): number | undefined {
    return this.#readings.get(id)?.sinceMs;
  }

  wasSeenToSwitch(id: string): boolean {
    return this.#readings.get(id)?.switched ?? false;
  }

  /** Makes every transmitter unknown until it reports. */
  reset(): void {
    for (const link of this.#links) this.#forget(link);
  }

  #receive(link: DeviceLink, message: DeviceMessage): void {
    if (message.type === "attached" || message.type === "lost") this.#forget(link);
    if (!("transmitting" in message) || message.transmitting === undefined) return;
    if (message.transmitting === null) this.#forget(link);
    else this.#set(link, message.transmitting ? "on" : "off", message.evidence, message.timeMs);
  }

  #forget(link: DeviceLink): void {
    this.#readings.delete(link.id);
    this.#unknown.add(link);
    this.on.delete(link.id);
    this.changes$.next(link.id);
  }

  #set(link: DeviceLink, state: TransmitterState, evidence: Evidence, timeMs: number): void {
    const { id } = link;
    const before = this.#readings.get(id);
    if (before?.state === state && before.evidence === evidence) return;
    const change =
      before?.state === state ? before : { state, sinceMs: timeMs, switched: before !== undefined };
    this.#readings.set(id, { ...change, evidence });
    this.#unknown.delete(link);
    if (state === "on") this.on.add(id);
    else this.on.delete(id);
    this.changes$.next(id);
  }
}
