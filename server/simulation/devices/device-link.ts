import { Subject } from "rxjs";
import type {
  Anchor,
  FromAdapter,
  Hello,
  Pointing,
  Telemetry,
  ToAdapter,
} from "../../../shared/protocol/adapter.ts";
import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";
import type { Appointment } from "../../../shared/time/agenda.ts";

/** A way to an adapter: a WebSocket, or a function call. */
export interface Connection {
  readonly builtIn: boolean;
  /** Those that it may claim, if its token limits them. */
  readonly devices?: readonly string[] | undefined;
  send(message: ToAdapter): void;
  close(): void;
}

export interface Peer {
  readonly connection: Connection;
  readonly hello: Hello;
  /** Stepped by the server, rather than running on its own clock. */
  readonly stepped: boolean;
}

export type Report = Telemetry | Pointing;

/** What the rest of the server learns about a device, in order of simulation time. */
export type News =
  | { readonly type: "attached"; readonly peer: Peer }
  | { readonly type: "lost"; readonly reason: string }
  | Extract<FromAdapter, { type: "accepted" | "refused" }>
  | Report;

/** What injected faults make of the way to an adapter. */
export interface Impairment {
  /** Nothing that the adapter says gets through. */
  readonly down: boolean;
  /** Calls `deliver` for an order: at once, later or never. */
  carry(deliver: () => void): void;
}

/** One device's mailbox, and how far its adapter has come in simulation time. */
export class DeviceLink {
  readonly kind: DeviceKind;
  readonly id: string;
  /** News of one instant is handed on in this order, never in the order of arrival. */
  readonly order: number;
  /** All that comes from the adapter, in front of any impairment. Only faults and the score may listen here. */
  readonly heard$ = new Subject<News>();
  readonly news$ = new Subject<News>();
  /** One of the next three has changed, or another adapter has the device. They follow `news$`. */
  readonly health$ = new Subject<void>();
  connected = false;
  lostBecause: string | undefined;
  fault: string | null = null;
  impairment: Impairment | undefined;
  peer: Peer | undefined;
  /** Once an outside adapter has had the device, the built-in one never gets it back. */
  claimed = false;
  lastReport: Report | undefined;
  timing: { roundTripMs?: number | undefined; uncertaintyMs?: number | undefined } = {};

  /** The time up to which the adapter has been asked to report. */
  advancedMs = -Infinity;
  /** The `advance` that has not been answered yet. */
  question: { id: number; pulses: number; awaited: boolean } | undefined;
  wake: Appointment | undefined;
  silentPulses = 0;
  /** The next `advance` asks for a report, whether or not anything has changed. */
  wantReport = false;

  #immediate: News[] = [];
  /** Reports from an adapter whose clock is ahead of the timeline. */
  #held: Report[] = [];

  constructor(kind: DeviceKind, id: string, order: number) {
    this.kind = kind;
    this.id = id;
    this.order = order;
  }

  get label(): string {
    return `${this.kind} ${this.id}`;
  }

  /** No adapter has come since the start, which is no fault for the first few seconds. */
  get awaited(): boolean {
    return !this.connected && this.lostBecause === undefined;
  }

  post(news: News): void {
    this.#immediate.push(news);
  }

  hold(report: Report): void {
    this.#held.push(report);
  }

  /** Drops the reports from a future that a new anchor has taken back. The adapter reports afresh. */
  retime(anchor: Anchor): void {
    this.#held = this.#held.filter((report) => report.timeMs <= anchor.timeMs);
  }

  /** Forgets all that belongs to another adapter or another stretch of time. */
  forget(): void {
    this.#held = [];
    this.#immediate = this.#immediate.filter(({ type }) => type === "attached" || type === "lost");
    this.lastReport = undefined;
    this.advancedMs = -Infinity;
    this.wake?.cancel();
  }

  /** Hands on what is due, and returns when more will be. */
  deliver(nowMs: number): number {
    const due = this.#immediate;
    this.#immediate = [];
    while (this.#held[0] && this.#held[0].timeMs <= nowMs) due.push(...this.#held.splice(0, 1));
    for (const news of due) {
      this.heard$.next(news);
      if (!this.impairment?.down || (news.type === "lost" && this.connected)) this.tell(news);
    }
    return this.#held[0]?.timeMs ?? Infinity;
  }

  tell(news: News): void {
    const moved = news.type === "attached" || news.type === "lost";
    const fault = moved ? null : "fault" in news ? news.fault : this.fault;
    const changed = moved || fault !== this.fault;
    this.fault = fault;
    if (moved) this.connected = news.type === "attached";
    if (news.type === "lost") this.lostBecause = news.reason;
    if (changed) this.health$.next();
    this.news$.next(news);
  }
}
