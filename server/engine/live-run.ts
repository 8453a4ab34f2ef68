import { randomUUID } from "node:crypto";
import { filter, firstValueFrom, merge, Subject, take, takeUntil } from "rxjs";
import type { Constellation } from "../../shared/orbit/constellation.ts";
import { applyEvent, type Board, EMPTY_BOARD } from "../../shared/protocol/board.ts";
import type { ClockRequest } from "../../shared/protocol/clock-request.ts";
import type { RunEvent } from "../../shared/protocol/events.ts";
import type { Frame, Readings } from "../../shared/protocol/frame.ts";
import type { Scene } from "../../shared/protocol/scene.ts";
import type { ClockStatus } from "../../shared/protocol/vocabulary.ts";
import { isoTime, SECOND_MS } from "../../shared/time/units.ts";
import { type EventStore, RecentEvents } from "../journal/event-store.ts";
import { Pacer, PULSE_MS } from "../simulation/pacer.ts";
import { ClockControl } from "./clock-control.ts";
import type { Engine } from "./engine.ts";
import type { Feed } from "./feed.ts";
import { readingsOf } from "./readings.ts";

const PULSES_PER_SECOND = SECOND_MS / PULSE_MS;
/** How long payloads get to confirm that they are off when the server stops. */
const MUTE_PULSES = 2 * PULSES_PER_SECOND;

/** An engine that follows the wall clock, with its events and frames published to viewers. */
export class LiveRun implements Feed {
  readonly run = randomUUID();
  readonly engine: Engine;
  readonly scene: Scene;
  readonly constellation: Constellation;
  readonly events$ = new Subject<readonly RunEvent[]>();
  readonly frames$ = new Subject<Frame>();
  readonly readings$ = new Subject<Readings>();
  board: Board = EMPTY_BOARD;
  frame: Frame;
  readonly #pacer: Pacer;
  readonly #control: ClockControl;
  readonly #store: EventStore = new RecentEvents();
  #unpublished: RunEvent[] = [];
  #pulses = 0;

  constructor(engine: Engine) {
    this.engine = engine;
    this.scene = engine.scene;
    this.constellation = engine.constellation;
    this.#pacer = new Pacer(engine.clock, engine.timeline, engine.hub);
    this.#control = new ClockControl(engine);
    this.frame = this.#pacer.frame;
    engine.log.events$.subscribe((event) => {
      if (this.#unpublished.push(event) === 1) queueMicrotask(() => this.#publish());
    });
    engine.hub.arrivals$.subscribe(() => this.#pacer.nudge());
    this.#pacer.pulses$.subscribe(() => this.#pulse());
  }

  /** Resolves once the first instant is fully observed. The clock runs from then on. */
  async start(wanted: Omit<ClockStatus, "rate">): Promise<void> {
    this.engine.log.emit({ type: "clock", change: "start", rate: this.engine.clock.rate, ...wanted });
    this.#pacer.start();
    await this.#pacer.caughtUp();
    this.#control.start(wanted);
    await this.#settle();
  }

  eventsAfter(since: number, limit: number): RunEvent[] {
    return this.#store.after(since, limit);
  }

  /** Resolves when the board shows the result. */
  async clock(request: ClockRequest): Promise<ClockStatus & { time: string }> {
    this.#pacer.catchUp();
    this.#control.request(request);
    await this.#settle();
    return { time: isoTime(this.frame.timeMs), ...this.#control.status };
  }

  /** Mutes every payload, and returns those that did not confirm it. */
  async stop(): Promise<string[]> {
    const { switching, hub } = this.engine;
    const { transmitters } = switching.occupancy;
    const wereOn = new Set(transmitters.on);
    const unconfirmed = (): string[] =>
      hub.links
        .filter(
          ({ kind, id, claimed }) =>
            kind === "payload" && (claimed || wereOn.has(id) || transmitters.on.has(id)),
        )
        .filter(({ id }) => transmitters.stateOf(id) !== "off")
        .map(({ id }) => id);
    this.#pacer.catchUp();
    switching.dispatcher.shutDown();
    await this.#pacer.caughtUp();
    const awaited = (): boolean => unconfirmed().some((id) => hub.find("payload", id)?.peer);
    if (awaited()) {
      const deadline$ = this.#pacer.pulses$.pipe(filter((_, pulse) => pulse >= MUTE_PULSES));
      const muted$ = merge(transmitters.changes$, this.#pacer.pulses$).pipe(filter(() => !awaited()));
      await firstValueFrom(muted$.pipe(takeUntil(deadline$), take(1)), { defaultValue: undefined });
      await this.#pacer.caughtUp();
    }
    this.#pacer.stop();
    this.#control.announce("stop");
    this.#publish();
    for (const { peer } of hub.links) {
      peer?.connection.send({ type: "bye", reason: "it is stopping.", retry: true });
    }
    return unconfirmed();
  }

  async #settle(): Promise<void> {
    await this.#pacer.caughtUp();
    this.#publishFrame();
  }

  #publish(): void {
    const events = this.#unpublished;
    if (events.length === 0) return;
    this.#unpublished = [];
    this.#store.append(events);
    this.board = events.reduce(applyEvent, this.board);
    this.frame = this.#pacer.frame;
    this.events$.next(events);
  }

  #publishFrame(): void {
    this.#publish();
    this.frame = this.#pacer.frame;
    this.frames$.next(this.frame);
  }

  #pulse(): void {
    this.engine.hub.pulse();
    this.#publishFrame();
    const phase = this.#pulses++ % PULSES_PER_SECOND;
    if (phase === 0) {
      this.#control.trim();
      this.engine.hub.refresh();
      this.#pacer.nudge();
    }
    if (phase === 1) this.readings$.next(readingsOf(this.engine));
  }
}
