import { merge, type Observable, Subject, share } from "rxjs";
import type { Anchor, FromAdapter, ToAdapter } from "../../../shared/protocol/adapter.ts";
import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";
import { Agenda } from "../../../shared/time/agenda.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Clock } from "../kernel/clock.ts";
import type { Peers, Timeline } from "../kernel/timeline.ts";
import { DeviceLink, type News, type Peer, type Report } from "./device-link.ts";

/** How long an outside adapter is waited for, in pulses, before the timeline goes on without its answer. */
const PATIENCE_PULSES = 15;
/** After this many pulses without a report, what an outside adapter last said is no longer believed. */
const SILENT_PULSES = 30;

const byOrder = (a: DeviceLink, b: DeviceLink): number => a.order - b.order;

/**
 * Keeps the timeline and the adapters in step. A stepped adapter is taken from one of its instants to the
 * next. One that runs on its own clock is never held up; instead the timeline waits for its reports before
 * it judges an instant, so that neither the rate nor the network can make a good switch look late.
 */
export class DeviceHub implements Peers {
  readonly links: readonly DeviceLink[];
  /** Something has arrived, and the timeline can go on. */
  readonly arrivals$ = new Subject<void>();
  /** An outside adapter has taken a device for the first time. */
  readonly claims$ = new Subject<void>();
  /** Any device's `health$`. */
  readonly health$: Observable<void>;
  /** Lockstep: time moves only while outside adapters have these devices, and have finished the last tick. */
  required: ReadonlySet<DeviceLink> = new Set();
  readonly #byLabel: ReadonlyMap<string, DeviceLink>;
  readonly #clock: Clock;
  readonly #timeline: Timeline;
  readonly #agenda = new Agenda();
  readonly #withNews = new Set<DeviceLink>();
  readonly #toAdvance = new Set<DeviceLink>();
  readonly #outside = new Set<DeviceLink>();
  #awaited = 0;
  #questions = 0;
  #firstAnchorOfEra: number;

  constructor(devices: readonly { kind: DeviceKind; id: string }[], clock: Clock, timeline: Timeline) {
    this.links = devices.map(({ kind, id }, order) => new DeviceLink(kind, id, order));
    this.#byLabel = new Map(this.links.map((link) => [link.label, link]));
    this.health$ = merge(...this.links.map(({ health$ }) => health$)).pipe(share());
    this.#clock = clock;
    this.#timeline = timeline;
    this.#firstAnchorOfEra = clock.anchor.id;
    timeline.jumps$.subscribe(() => this.#jump());
    timeline.ticks$.subscribe(() => {
      if (this.required.size > 0) for (const link of this.#outside) this.#toAdvance.add(link);
    });
  }

  get busy(): boolean {
    return this.#awaited > 0;
  }

  get nextMs(): number {
    return this.#agenda.nextMs;
  }

  /** The devices that outside adapters have at present. */
  get outside(): ReadonlySet<DeviceLink> {
    return this.#outside;
  }

  /** The required devices for which the timeline is waiting. */
  get holdingUp(): DeviceLink[] {
    return [...this.required].filter((link) => !this.#outside.has(link) || link.question);
  }

  /** Ends lockstep, so that a run can stop even while an adapter is stuck. */
  stopRequiring(): void {
    this.required = new Set();
  }

  find(kind: DeviceKind, id: string): DeviceLink | undefined {
    return this.#byLabel.get(`${kind} ${id}`);
  }

  /** A stepped adapter's time is the timeline's; any other's is the clock's. */
  anchorFor(peer: Peer): Anchor {
    const { anchor } = this.#clock;
    return peer.stepped ? { ...anchor, timeMs: this.#timeline.nowMs, rate: 0 } : anchor;
  }

  attach(link: DeviceLink, peer: Peer): void {
    this.#reset(link);
    link.peer = peer;
    link.silentPulses = 0;
    link.timing = {};
    if (!peer.connection.builtIn) {
      const first = !link.claimed;
      link.claimed = true;
      this.#outside.add(link);
      if (first) this.claims$.next();
    }
    this.post(link, { type: "attached", peer });
  }

  detach(link: DeviceLink, reason: string): void {
    this.#reset(link);
    link.peer = undefined;
    this.#outside.delete(link);
    this.post(link, { type: "lost", reason });
  }

  post(link: DeviceLink, news: News): void {
    link.post(news);
    this.#withNews.add(link);
    this.arrivals$.next();
  }

  send(link: DeviceLink, order: ToAdapter): void {
    const { peer, impairment } = link;
    if (impairment) impairment.carry(() => link.peer === peer && this.sendUnimpaired(link, order));
    else this.sendUnimpaired(link, order);
  }

  /** After a break in the link, treats the adapter as one that has just connected. */
  resynchronise(link: DeviceLink): void {
    if (!link.peer) return;
    link.tell({ type: "attached", peer: link.peer });
    this.#askForReport(link);
  }

  sendUnimpaired(link: DeviceLink, message: ToAdapter): void {
    const { peer } = link;
    if (!peer) return;
    const { nowMs } = this.#timeline;
    if (peer.stepped && link.advancedMs < nowMs) {
      link.advancedMs = nowMs;
      peer.connection.send({ type: "advance", id: ++this.#questions, timeMs: nowMs });
    }
    peer.connection.send(message);
    this.#toAdvance.add(link);
  }

  receive(link: DeviceLink, message: Exclude<FromAdapter, { type: "hello" | "ping" }>): void {
    if (message.type === "reached") this.#reached(link, message.id, message.nextMs);
    else if (message.type === "accepted" || message.type === "refused") this.post(link, message);
    else this.#report(link, message);
  }

  /** Gives the clock's new anchor to the adapters that run by it. */
  retime(): void {
    const { anchor } = this.#clock;
    for (const link of this.#outside) {
      if (link.peer?.stepped) continue;
      link.retime(anchor);
      link.peer?.connection.send({ type: "clock", anchor });
    }
  }

  /** Asks the built-in adapters for fresh readings. They have no heartbeat that would bring any. */
  refresh(): void {
    for (const link of this.links) if (link.peer?.connection.builtIn) this.#askForReport(link);
  }

  pulse(): void {
    for (const link of this.#outside) {
      const { question, peer } = link;
      if (question?.awaited && !this.required.has(link) && ++question.pulses > PATIENCE_PULSES) {
        question.awaited = false;
        this.#awaited--;
      }
      if (++link.silentPulses > SILENT_PULSES) {
        this.detach(link, "it stopped reporting");
        peer?.connection.close();
      }
    }
  }

  exchange(nowMs: number): boolean {
    while (this.#agenda.runNext(nowMs));
    if (this.#withNews.size > 0) {
      const links = [...this.#withNews].sort(byOrder);
      this.#withNews.clear();
      for (const link of links) {
        const moreMs = link.deliver(nowMs);
        if (moreMs < Infinity) this.#agenda.at(moreMs, () => this.#withNews.add(link));
      }
      return true;
    }
    if (this.#toAdvance.size === 0) return false;
    const links = [...this.#toAdvance].sort(byOrder);
    this.#toAdvance.clear();
    for (const link of links) this.#advance(link, nowMs);
    return true;
  }

  admit(timeMs: number, hasAppointment: boolean): boolean {
    if (this.required.size > 0) return this.holdingUp.length === 0;
    if (hasAppointment) {
      for (const link of this.#outside) if (link.advancedMs < timeMs) this.#advance(link, timeMs);
    }
    return !this.busy;
  }

  #askForReport(link: DeviceLink): void {
    link.wantReport = true;
    this.#toAdvance.add(link);
  }

  #advance(link: DeviceLink, timeMs: number): void {
    const { peer, question } = link;
    // An adapter that owes an overdue answer is not waited for again until it has given it.
    const overdue = question !== undefined && !question.awaited;
    if (!peer || (overdue && !peer.stepped)) return;
    const id = ++this.#questions;
    if (!question) this.#awaited++;
    link.question = { id, pulses: 0, awaited: !overdue };
    link.advancedMs = Math.max(link.advancedMs, timeMs);
    const { wantReport } = link;
    link.wantReport = false;
    peer.connection.send(
      wantReport ? { type: "advance", id, timeMs, report: true } : { type: "advance", id, timeMs },
    );
  }

  #reached(link: DeviceLink, id: number, nextMs: number | undefined): void {
    if (link.question?.id !== id) return;
    this.#stopWaiting(link);
    link.wake?.cancel();
    if (link.peer?.stepped && nextMs !== undefined && nextMs > link.advancedMs) {
      link.wake = this.#agenda.at(nextMs, () => this.#toAdvance.add(link));
    }
    if (!this.busy) this.arrivals$.next();
  }

  #report(link: DeviceLink, report: Report): void {
    link.silentPulses = 0;
    const { anchor } = this.#clock;
    if (report.anchor < this.#firstAnchorOfEra) return;
    const first = link.lastReport === undefined;
    if (link.peer?.stepped) {
      link.lastReport = report;
      this.post(link, report);
      return;
    }
    if (report.anchor < anchor.id && report.timeMs > anchor.timeMs) return;
    link.lastReport = report;
    // Neither the first word from an adapter nor one with a wild time stamp may be kept from the operator.
    if (first || report.timeMs > this.#clock.now() + SECOND_MS * anchor.rate) {
      this.post(link, { ...report, timeMs: Math.min(report.timeMs, this.#timeline.nowMs) });
      return;
    }
    link.hold(report);
    this.#withNews.add(link);
    this.arrivals$.next();
  }

  #stopWaiting(link: DeviceLink): void {
    if (link.question?.awaited) this.#awaited--;
    link.question = undefined;
  }

  #reset(link: DeviceLink): void {
    this.#stopWaiting(link);
    link.forget();
  }

  #jump(): void {
    this.#agenda.clear();
    this.#firstAnchorOfEra = this.#clock.anchor.id;
    for (const link of this.links) {
      this.#reset(link);
      link.peer?.connection.send({ type: "clock", anchor: this.anchorFor(link.peer) });
    }
  }
}
