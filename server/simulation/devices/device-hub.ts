import { Subject } from "rxjs";
import type {
  Anchor,
  FromAdapter,
  Pointing,
  Telemetry,
  ToAdapter,
} from "../../../shared/protocol/adapter.ts";
import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";
import { TaskQueue } from "../../../shared/time/task-queue.ts";
import type { Clock } from "../kernel/clock.ts";
import type { AdapterSync, Scheduler } from "../kernel/scheduler.ts";
import { creditReport } from "./credit-report.ts";
import {
  type AttachedAdapter,
  type DeviceLink,
  type DeviceMessage,
  type Impairment,
  isHardware,
  type Order,
} from "./device-link.ts";
import { LinkState } from "./link-state.ts";
import { ReportTimes } from "./report-times.ts";

/** How long an outside adapter is waited for, in pulses, before the scheduler goes on without its answer. */
const ANSWER_TIMEOUT_PULSES = 15;
/** In lockstep only time waits for a slow adapter. After this many pulses, orders and reports go on without it. */
const LOCKSTEP_ANSWER_PULSES = 1;
/** After this many pulses without a report, what an outside adapter last said is no longer believed. */
const SILENT_PULSES = 30;
const SILENT = "it stopped reporting";

export type Claim = Pick<DeviceLink, "kind" | "id" | "transmits">;

/** Every `DeviceLink` comes from a hub. */
const stateOf = (link: DeviceLink): LinkState => link as LinkState;

function takeInOrder(links: Set<LinkState>): LinkState[] {
  const sorted = [...links].sort((a, b) => a.order - b.order);
  links.clear();
  return sorted;
}

/**
 * Owns the state of every device, and keeps the scheduler and the adapters in step. A stepped adapter is taken
 * from one of its instants to the next. One that runs on its own clock is never held up. Instead the scheduler
 * waits for its reports before it evaluates an instant, so that neither the rate nor the network can make a good
 * switch look late.
 */
export class DeviceHub implements AdapterSync {
  /** Something has arrived, and the scheduler can go on. */
  readonly arrivals$ = new Subject<void>();
  /** An outside adapter has taken a device, or a station is found to have an uplink. */
  readonly claims$ = new Subject<void>();
  /** A device whose adapter has come or gone, or whose fault has changed. */
  readonly health$ = new Subject<DeviceLink>();
  /** An answer that was no longer waited for has come, or never will. */
  readonly lateAnswers$ = new Subject<void>();
  /** An outside adapter is about to attach, which a scheduler that trails the clock would date too early. */
  readonly attaching$ = new Subject<void>();
  /** An adapter has been welcomed and has had no order yet. Unlike `attached`, this does not wait for the scheduler. */
  readonly welcomes$ = new Subject<DeviceLink>();
  /** An outside adapter is about to be dropped, for being `silent` or because its connection has closed. */
  readonly leaving$ = new Subject<{ link: DeviceLink; silent: boolean }>();
  readonly silences$: ReportTimes["silences$"];
  readonly links: readonly DeviceLink[];
  readonly payloads: readonly DeviceLink[];
  readonly #byLabel: ReadonlyMap<string, LinkState>;
  readonly #clock: Clock;
  readonly #scheduler: Scheduler;
  readonly #reportTimes: ReportTimes;
  readonly #tasks = new TaskQueue();
  readonly #toDeliver = new Set<LinkState>();
  readonly #toAdvance = new Set<LinkState>();
  readonly #outside = new Set<LinkState>();
  readonly #lockstep = new Set<LinkState>();
  #awaitedAnswers = 0;
  #lastAdvanceId = 0;

  constructor(devices: readonly Pick<DeviceLink, "kind" | "id">[], clock: Clock, scheduler: Scheduler) {
    const links = devices.map((device, order) => new LinkState(device, order));
    this.links = links;
    this.payloads = links.filter(({ kind }) => kind === "payload");
    this.#byLabel = new Map(links.map((link) => [link.label, link]));
    this.#clock = clock;
    this.#scheduler = scheduler;
    this.#reportTimes = new ReportTimes(clock, scheduler);
    this.silences$ = this.#reportTimes.silences$;
    scheduler.ticks$.subscribe(() => this.stepOutside());
  }

  get busy(): boolean {
    return this.#awaitedAnswers > 0;
  }

  get nextMs(): number {
    return this.#tasks.nextMs;
  }

  /** The devices that outside adapters have at present. */
  get outside(): ReadonlySet<DeviceLink> {
    return this.#outside;
  }

  get inLockstep(): boolean {
    return this.#lockstep.size > 0;
  }

  /** Each device in lockstep, whether time is waiting for it, and the `advance` that it has yet to answer. */
  get lockstep(): { link: DeviceLink; blocking: boolean; advanceId: number | undefined }[] {
    return [...this.#lockstep].map((link) => ({
      link,
      blocking: !this.#outside.has(link) || link.pending !== undefined,
      advanceId: link.pending?.id,
    }));
  }

  /** A payload in lockstep has not finished the present instant, so its loop's state may yet change in it. */
  get switchingLate(): boolean {
    return this.#late.some(({ kind }) => kind === "payload");
  }

  /** An outside adapter has not answered the last `advance`, so what it last said may be out of date. */
  get owedAnswer(): boolean {
    return [...this.#outside].some(({ pending }) => pending !== undefined);
  }

  /** The same, while it is too early to tell a slow adapter from a lost one. */
  get answerIsDue(): boolean {
    return [...this.#outside].some(({ pending }) => pending && pending.pulses <= ANSWER_TIMEOUT_PULSES);
  }

  /** In lockstep, takes the outside adapters to the present instant. */
  stepOutside(): void {
    if (this.inLockstep) for (const link of this.#outside) this.#toAdvance.add(link);
  }

  /**
   * Keeps the `claims` for outside adapters, taking them from the built-in ones. Time then moves only while an
   * outside adapter has each of the devices named in `lockstep`, and has finished the last tick.
   */
  reserve(claims: readonly Claim[], lockstep: readonly string[]): void {
    for (const link of this.#byLabel.values()) if (lockstep.includes(link.id)) this.#lockstep.add(link);
    for (const { kind, id, transmits } of claims) {
      const link = this.#byLabel.get(`${kind} ${id}`);
      if (!link) continue;
      const transport = link.adapter?.transport;
      link.claimed = true;
      link.transmits ||= transmits;
      if (!transport) continue;
      this.detach(link);
      transport.send({ type: "bye", reason: `${link.label} is kept for its outside adapter.`, retry: false });
      transport.close();
    }
  }

  /** So that a run can stop even while an adapter is stuck. */
  endLockstep(): void {
    this.#lockstep.clear();
  }

  find(kind: DeviceKind, id: string): DeviceLink | undefined {
    return this.#byLabel.get(`${kind} ${id}`);
  }

  /** A stepped adapter's time is the scheduler's; any other's is the clock's. */
  anchorFor({ stepped }: AttachedAdapter): Anchor {
    const { anchor } = this.#clock;
    return stepped ? { ...anchor, timeMs: this.#scheduler.nowMs, rate: 0 } : anchor;
  }

  attach(device: DeviceLink, adapter: AttachedAdapter): void {
    const link = stateOf(device);
    if (!adapter.transport.builtIn) this.attaching$.next();
    this.#dropAdapter(link);
    link.takenOver = !link.claimed;
    link.adapter = adapter;
    link.silentPulses = 0;
    link.timing = {};
    if (!adapter.transport.builtIn) {
      link.claimed = true;
      link.transmits = link.kind === "payload" || (adapter.hello.uplink ?? link.transmits);
      this.#outside.add(link);
      this.claims$.next();
    }
    this.#enqueue(link, { type: "attached" });
  }

  detach(device: DeviceLink, reason?: string): void {
    const link = stateOf(device);
    if (this.#outside.has(link)) this.leaving$.next({ link, silent: reason === SILENT });
    this.#dropAdapter(link);
    this.#enqueue(link, { type: "lost", ...(reason && { reason }) });
  }

  /** No injected fault keeps a mute from real hardware. */
  send(link: DeviceLink, order: Order): void {
    const { adapter, impairment } = link;
    if (impairment && !(order.muted && isHardware(link)))
      impairment.carry(() => link.adapter === adapter && this.sendUnimpaired(link, order));
    else this.sendUnimpaired(link, order);
  }

  sendUnimpaired(device: DeviceLink, message: ToAdapter): void {
    const link = stateOf(device);
    const { adapter } = link;
    if (!adapter) return;
    const { nowMs } = this.#scheduler;
    if (adapter.stepped && link.advancedMs < nowMs) {
      link.advancedMs = nowMs;
      adapter.transport.send({ type: "advance", id: ++this.#lastAdvanceId, timeMs: nowMs });
    }
    const isOrder = message.type === "schedule" || message.type === "tracks";
    if (isOrder && message.generation > (link.lastOrder?.generation ?? 0)) link.lastOrder = message;
    adapter.transport.send(message);
    this.#toAdvance.add(link);
  }

  receive(device: DeviceLink, message: Exclude<FromAdapter, { type: "hello" }>): void {
    const link = stateOf(device);
    if (message.type === "reached") this.#reached(link, message.id, message.nextMs);
    else if (message.type === "accepted" || message.type === "refused") this.#enqueue(link, message);
    else if (message.type !== "ping") this.#report(link, message);
    else link.timing = { roundTripMs: message.roundTripMs, uncertaintyMs: message.uncertaintyMs };
  }

  impair(link: DeviceLink, impairment: Impairment): void {
    stateOf(link).impairment = impairment;
  }

  /** For a link that an injected fault has broken: the server finds that the adapter has gone silent. */
  noticeSilence(link: DeviceLink): void {
    if (link.connected) this.#publish(stateOf(link), { type: "lost", reason: SILENT });
  }

  /** Once that link is back, treats the adapter as one that has just connected. */
  resynchronise(link: DeviceLink): void {
    if (!link.adapter) return;
    this.#publish(stateOf(link), { type: "attached" });
    this.#askForReport(stateOf(link));
  }

  /** Gives the clock's new anchor to the adapters that run on their own clocks. */
  sendAnchor(): void {
    const { anchor } = this.#clock;
    for (const { adapter, inbox } of this.#outside) {
      if (adapter?.stepped) continue;
      inbox.dropAfter(anchor.timeMs);
      adapter?.transport.send({ type: "clock", anchor });
    }
  }

  /** Drops all reports, and tells every adapter of the clock's new era, which makes it drop its orders. */
  startEra(): void {
    this.#tasks.clear();
    this.#reportTimes.startEra();
    for (const link of this.#byLabel.values()) {
      this.#reset(link);
      this.#toDeliver.add(link);
      link.lastOrder = undefined;
      link.adapter?.transport.send({ type: "clock", anchor: this.anchorFor(link.adapter) });
    }
  }

  /** Asks the built-in adapters for fresh readings. They have no heartbeat that would bring any. */
  pollBuiltIns(): void {
    for (const link of this.#byLabel.values()) if (link.adapter?.transport.builtIn) this.#askForReport(link);
  }

  /** Counts one pulse of wall time against the outside adapters' time-outs. */
  pulse(): void {
    for (const link of this.#outside) {
      const { pending } = link;
      const limit = link.adapter?.stepped ? LOCKSTEP_ANSWER_PULSES : ANSWER_TIMEOUT_PULSES;
      if (pending && ++pending.pulses > limit && pending.awaited) {
        pending.awaited = false;
        this.#awaitedAnswers--;
        this.arrivals$.next();
      }
      if (++link.silentPulses > SILENT_PULSES) this.#giveUp(link);
    }
  }

  /** For the end of a score, which cannot wait to find out whether an adapter or a device that owes an answer is still there. */
  giveUpOverdue(): void {
    for (const link of this.#outside) {
      this.#reportTimes.doubt(link, link.staleSinceMs);
      if (link.pending?.awaited === false && link.silentPulses >= ANSWER_TIMEOUT_PULSES) this.#giveUp(link);
    }
  }

  exchange(nowMs: number): boolean {
    while (this.#tasks.runNext(nowMs));
    if (this.#toDeliver.size > 0) for (const link of takeInOrder(this.#toDeliver)) this.#deliver(link, nowMs);
    else if (this.#toAdvance.size > 0)
      for (const link of takeInOrder(this.#toAdvance)) this.#advance(link, nowMs);
    else return false;
    return true;
  }

  admit(timeMs: number, hasTask: boolean): boolean {
    if (this.inLockstep) return !this.lockstep.some(({ blocking }) => blocking) && this.#late.length === 0;
    if (hasTask) {
      for (const link of this.#outside) if (link.advancedMs < timeMs) this.#advance(link, timeMs);
    }
    return !this.busy;
  }

  /** The adapters that only time still waits for. For one that `--lockstep` does not name, that has a limit. */
  get #late(): LinkState[] {
    return [...this.#outside].filter(
      (link) =>
        link.pending?.awaited === false &&
        (this.#lockstep.has(link) || link.pending.pulses <= ANSWER_TIMEOUT_PULSES),
    );
  }

  #giveUp(link: LinkState): void {
    const { adapter } = link;
    this.detach(link, SILENT);
    adapter?.transport.close();
  }

  #dropAdapter(link: LinkState): void {
    if (this.#outside.delete(link))
      this.#reportTimes.doubt(link, link.staleSinceMs ?? link.lastReport?.timeMs);
    this.#reset(link);
    link.adapter = undefined;
  }

  #enqueue(link: LinkState, message: DeviceMessage): void {
    link.inbox.add(message);
    this.#toDeliver.add(link);
    this.arrivals$.next();
  }

  #deliver(link: LinkState, nowMs: number): void {
    for (const message of link.inbox.takeDue(nowMs)) {
      link.unimpairedMessages$.next(message);
      if (!link.impairment?.down || (message.type === "lost" && link.connected)) this.#publish(link, message);
    }
    if (link.inbox.nextMs < Infinity) this.#tasks.at(link.inbox.nextMs, () => this.#toDeliver.add(link));
  }

  #publish(link: LinkState, message: DeviceMessage): void {
    const cameOrWent = message.type === "attached" || message.type === "lost";
    const fault = cameOrWent ? null : "fault" in message ? message.fault : link.fault;
    const changed = cameOrWent || fault !== link.fault;
    link.fault = fault;
    if (cameOrWent) link.connected = message.type === "attached";
    if (message.type === "lost") link.lostBecause = message.reason;
    if (changed) this.health$.next(link);
    link.messages$.next(message);
  }

  #askForReport(link: LinkState): void {
    link.wantReport = true;
    this.#toAdvance.add(link);
  }

  #advance(link: LinkState, timeMs: number): void {
    const { adapter, pending, wantReport } = link;
    // An adapter that owes an overdue answer is not waited for again until it has given it.
    const overdue = pending !== undefined && !pending.awaited;
    if (!adapter || (overdue && !adapter.stepped)) return;
    const id = ++this.#lastAdvanceId;
    if (!pending) this.#awaitedAnswers++;
    link.pending = { id, pulses: overdue ? pending.pulses : 0, awaited: !overdue };
    link.advancedMs = Math.max(link.advancedMs, timeMs);
    link.wantReport = false;
    adapter.transport.send({ type: "advance", id, timeMs, ...(wantReport && { report: true }) });
  }

  #reached(link: LinkState, id: number, nextMs: number | undefined): void {
    if (link.pending?.id !== id) return;
    this.#stopWaiting(link);
    if (link.adapter?.stepped && nextMs !== undefined && nextMs > link.advancedMs) {
      link.wake = this.#tasks.at(nextMs, () => this.#toAdvance.add(link));
    }
    if (!this.busy) this.arrivals$.next();
  }

  #report(link: LinkState, message: Telemetry | Pointing): void {
    if (!link.adapter) return;
    const report = creditReport(message, link.adapter.hello);
    link.silentPulses = 0;
    if (report.transmitting && !link.transmits) {
      link.transmits = true;
      this.claims$.next();
    }
    if (!this.#reportTimes.file(link, link.adapter, report)) return;
    this.#toDeliver.add(link);
    this.arrivals$.next();
  }

  #stopWaiting(link: LinkState): void {
    const late = link.pending?.awaited === false;
    if (link.pending?.awaited) this.#awaitedAnswers--;
    link.pending = undefined;
    if (late) this.lateAnswers$.next();
    link.wake?.cancel();
  }

  /** Forgets all that belongs to an earlier adapter or an earlier era. */
  #reset(link: LinkState): void {
    this.#stopWaiting(link);
    link.inbox.dropReports();
    link.lastReport = undefined;
    link.staleSinceMs = undefined;
    link.advancedMs = -Infinity;
    link.takenOver = false;
  }
}
