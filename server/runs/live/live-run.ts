import { Subject } from "rxjs";
import { InputError } from "../../../shared/errors/input-error.ts";
import type { ClockRequest } from "../../../shared/protocol/clock-request.ts";
import type { Readings } from "../../../shared/protocol/frame.ts";
import type { Results } from "../../../shared/protocol/requests.ts";
import type { Score } from "../../../shared/protocol/score.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import { sourceOf } from "../../input/scenario-files/scenario.ts";
import type { WallTime } from "../../simulation/kernel/clock.ts";
import type { Engine } from "../../simulation/simulation.ts";
import { Recorder } from "../journal/recorder.ts";
import type { RunJournal } from "../journal/run-journal.ts";
import type { Basis, Feed } from "../publishing/feed.ts";
import { Publisher } from "../publishing/publisher.ts";
import { scoreOf } from "../scoring/score.ts";
import type { Tally } from "../scoring/tally.ts";
import { ClockControl } from "./clock-control.ts";
import { type Lockstep, runInLockstep } from "./lockstep.ts";
import { muteToStop } from "./mute-to-stop.ts";
import { Pacer, PULSE_MS } from "./pacer.ts";
import { followReadings } from "./readings.ts";
import { restore } from "./restore.ts";

const PULSES_PER_SECOND = SECOND_MS / PULSE_MS;

export interface LiveOptions {
  readonly rate: number;
  readonly lockstep?: Lockstep | undefined;
  /** Why the journal is only in memory, if it is. */
  readonly journalFailure?: string | undefined;
  readonly wall?: WallTime;
}

export interface Start {
  readonly paused: boolean;
  readonly locked: boolean;
  /** Where to start, if not where the journal ends. */
  readonly timeMs?: number | undefined;
  /** Payloads to mute before any window is sent. */
  readonly muted?: readonly string[];
}

/** An engine that follows the wall clock, recorded in a journal and published to a feed. */
export class LiveRun {
  /** The scenario has reached its end, and the clock has stopped there. */
  readonly finished$ = new Subject<void>();
  readonly journal: RunJournal;
  readonly engine: Engine;
  readonly tally: Tally;
  readonly #feed: Feed;
  readonly #basis: Basis;
  readonly #recorder: Recorder;
  readonly #pacer: Pacer;
  readonly #control: ClockControl;
  readonly #publisher: Publisher;
  readonly #readings: () => Readings;
  #pulses = 0;
  #starting: Promise<void> | undefined;

  constructor(journal: RunJournal, feed: Feed, { rate, lockstep, journalFailure, wall }: LiveOptions) {
    const { engine, tally, board } = restore(journal, rate, wall);
    const { scene, constellation, clock, timeline, hub } = engine;
    const store = new Recorder(journal);
    const pacer = new Pacer(clock, timeline, hub);
    this.journal = journal;
    this.engine = engine;
    this.tally = tally;
    this.#feed = feed;
    this.#basis = {
      run: journal.record.id,
      scene,
      constellation,
      source: sourceOf(journal.record),
      store,
      board,
      frame: pacer.frame,
    };
    this.#recorder = store;
    this.#pacer = pacer;
    this.#control = new ClockControl(engine);
    this.#publisher = new Publisher(engine, store, feed, () => pacer.frame, journalFailure);
    this.#readings = followReadings(engine, tally);
    if (lockstep) runInLockstep(engine, pacer, lockstep);
    if (timeline.nowMs < tally.endMs) pacer.stopAt(tally.endMs, () => this.#finish());
    hub.arrivals$.subscribe(() => pacer.nudge());
    pacer.pulses$.subscribe(() => this.#pulse());
  }

  /** True while events are waiting for a journal that has failed. */
  get unstored(): boolean {
    return this.#recorder.failure !== undefined;
  }

  get score(): Score {
    const { scenario, scene, seed } = this.journal.record;
    return scoreOf(
      this.tally,
      this.engine.timeline.nowMs,
      scenario ?? { name: scene.name, seed, expectations: [] },
    );
  }

  /** Takes the feed over, and resolves once the first instant is fully observed. The clock runs from then on. */
  async start(start: Start): Promise<void> {
    this.#starting = this.#start(start);
    await this.#starting;
    this.#starting = undefined;
  }

  async #start({ paused, locked, timeMs, muted = [] }: Start): Promise<void> {
    const { engine } = this;
    const { nowMs } = engine.timeline;
    const from = this.#basis.board.seq > 0 ? { from: isoTime(nowMs) } : {};
    this.#feed.reset(this.#basis);
    if (timeMs !== undefined && timeMs !== nowMs) engine.jump(timeMs);
    engine.log.emit({ type: "clock", change: "start", rate: engine.clock.rate, paused, locked, ...from });
    for (const target of muted) engine.operator.act({ action: "mute", target }, "an earlier run");
    this.#pacer.start();
    await this.#pacer.caughtUp();
    this.#control.start({ paused, locked });
    await this.#settle();
  }

  /** Does something to the engine at the clock's present time. Resolves when the feed shows the result. */
  async perform<Result>(work: (engine: Engine) => Result): Promise<Result> {
    // Viewers have the run from its first event on, and starting would undo what they ask of the clock.
    if (this.#starting) await this.#starting;
    this.#pacer.catchUp();
    const result = work(this.engine);
    await this.#settle();
    return result;
  }

  async clock(request: ClockRequest): Promise<Results["clock"]> {
    if (this.journal.record.scenario && (request.action === "jump" || request.action === "lock")) {
      throw new InputError(
        "A scenario is scored from start to end, so its time cannot be set. Skip ahead, or branch from a replay.",
      );
    }
    await this.perform(() => this.#control.request(request));
    return { time: isoTime(this.#feed.frame.timeMs), ...this.#control.status };
  }

  /** Mutes every payload, and returns those that did not confirm it. */
  async stop(): Promise<string[]> {
    this.#pacer.catchUp();
    const unconfirmed = await muteToStop(this.engine, this.#pacer, this.#control);
    this.#pacer.stop();
    this.#control.announce("stop");
    this.#publisher.close();
    for (const { peer } of this.engine.hub.links) {
      peer?.connection.send({ type: "bye", reason: "it is stopping.", retry: true });
      peer?.connection.close();
    }
    return unconfirmed;
  }

  #finish(): void {
    this.#control.halt("the scenario has ended");
    this.finished$.next();
  }

  async #settle(): Promise<void> {
    await this.#pacer.caughtUp();
    this.#publisher.flush();
    this.#feed.show(this.#pacer.frame);
  }

  #pulse(): void {
    const { hub } = this.engine;
    const phase = this.#pulses++ % PULSES_PER_SECOND;
    hub.pulse();
    this.#publisher.flush(phase === 2);
    this.#feed.show(this.#pacer.frame);
    this.#control.slip();
    if (phase === 0) {
      this.#control.trim();
      hub.refresh();
      this.#pacer.nudge();
    }
    // Readings are far larger than a frame, so they go out between two frames and delay neither.
    if (phase === 1) setTimeout(() => this.#feed.readings$.next(this.#readings()), PULSE_MS / 4).unref();
  }
}
