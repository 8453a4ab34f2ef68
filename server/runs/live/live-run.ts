import { Subject } from "rxjs";
import { InputError } from "../../../shared/errors/input-error.ts";
import type { ClockRequest } from "../../../shared/protocol/clock-request.ts";
import type { Readings } from "../../../shared/protocol/frame.ts";
import type { Results } from "../../../shared/protocol/requests.ts";
import type { Score } from "../../../shared/protocol/score.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { Alarms } from "../../simulation/alarms/alarms.ts";
import { Clock } from "../../simulation/kernel/clock.ts";
import type { Simulation } from "../../simulation/simulation.ts";
import { JournalWriter } from "../journal/journal-writer.ts";
import type { RunJournal, RunRecord } from "../journal/run-journal.ts";
import { type Feed, type FeedState, sourceOf } from "../publishing/feed.ts";
import { Publisher } from "../publishing/publisher.ts";
import type { RunStats } from "../scoring/run-stats.ts";
import { scoreOf } from "../scoring/score.ts";
import type { ClaimStore } from "./claims.ts";
import { ClockControl } from "./clock-control.ts";
import { type Lockstep, watchLockstep } from "./lockstep.ts";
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
  /** Without it, as in a branch of a replay, no outside adapter can connect. */
  readonly claims?: ClaimStore;
}

export interface StartOptions {
  readonly paused: boolean;
  readonly locked: boolean;
  /** Where to start, if not where the journal ends. */
  readonly timeMs?: number | undefined;
}

function reportJournal(alarms: Alarms, failure: string | undefined): void {
  const message = `The journal cannot be written: ${failure}`;
  if (failure === undefined) alarms.resolve("journal-failed", "journal");
  else alarms.raise({ kind: "journal-failed", target: "journal", severity: "warning", message });
}

/** A simulation that follows the wall clock, recorded in a journal and published to a feed. */
export class LiveRun {
  /** The scenario has reached its end, and the clock has stopped there. */
  readonly finished$ = new Subject<void>();
  readonly journal: RunJournal;
  readonly simulation: Simulation;
  readonly stats: RunStats;
  readonly #feed: Feed;
  readonly #firstState: FeedState;
  readonly #writer: JournalWriter;
  /** The payloads that an earlier run has left muted, inhibited or covered. */
  readonly #toMute: readonly string[];
  readonly #pacer: Pacer;
  readonly #control: ClockControl;
  readonly #publisher: Publisher;
  readonly #readings: () => Readings;
  #pulses = 0;
  #starting: Promise<void> | undefined;

  constructor(journal: RunJournal, feed: Feed, { rate, lockstep, journalFailure, claims }: LiveOptions) {
    const { record } = journal;
    const devices = { claimed: claims?.claims, lockstep: lockstep?.devices };
    const { simulation, stats, board } = restore(journal, new Clock(journal.timeMs, rate), devices);
    const { scene, constellation, clock, scheduler, hub, log, alarms, operator } = simulation;
    const store = new JournalWriter(journal);
    const pacer = new Pacer(clock, scheduler, hub);
    this.journal = journal;
    this.simulation = simulation;
    this.stats = stats;
    this.#feed = feed;
    this.#firstState = {
      run: record.id,
      scene,
      constellation,
      source: sourceOf(record),
      store,
      board,
      frame: pacer.frame,
    };
    this.#writer = store;
    this.#toMute = claims?.follow(hub, operator) ?? [];
    this.#pacer = pacer;
    this.#control = new ClockControl(simulation);
    this.#readings = followReadings(simulation, stats);
    this.#publisher = new Publisher(log, store, feed, () => ({
      timeMs: scheduler.nowMs,
      frame: pacer.frame,
    }));
    this.#publisher.journalFailure$.subscribe((failure) => reportJournal(alarms, journalFailure ?? failure));
    if (lockstep) watchLockstep(alarms, hub, pacer, lockstep.timeoutS);
    if (scheduler.nowMs < stats.endMs) pacer.stopAt(stats.endMs, () => this.#finish());
    pacer.pulses$.subscribe(() => this.#pulse());
  }

  /** True while events are waiting for a journal that has failed. */
  get unstored(): boolean {
    return this.#writer.failure !== undefined;
  }

  get scenario(): RunRecord["scenario"] {
    return this.journal.record.scenario;
  }

  get score(): Score {
    const { scenario, scene, seed } = this.journal.record;
    const expected = scenario ?? { name: scene.name, seed, expectations: [] };
    return scoreOf(this.stats, this.simulation.scheduler.nowMs, expected);
  }

  /** Takes the feed over, and resolves once the first instant is fully observed. The clock runs from then on. */
  async start(start: StartOptions): Promise<void> {
    this.#starting = this.#start(start);
    await this.#starting;
    this.#starting = undefined;
  }

  async #start({ paused, locked, timeMs }: StartOptions): Promise<void> {
    const { simulation } = this;
    const { nowMs } = simulation.scheduler;
    const from = this.#firstState.board.seq > 0 ? { from: isoTime(nowMs) } : {};
    this.#feed.reset(this.#firstState);
    if (timeMs !== undefined && timeMs !== nowMs) simulation.jump(timeMs);
    const { rate } = simulation.clock;
    simulation.log.emit({ type: "clock", change: "start", rate, paused, locked, ...from });
    for (const target of this.#toMute) simulation.operator.act({ action: "mute", target }, "an earlier run");
    this.#pacer.start();
    await this.#pacer.caughtUp();
    this.#control.start({ paused, locked });
    await this.#settle();
  }

  /** Does `work` at the clock's present time. Resolves when the feed shows the result. */
  async perform<Result>(work: (simulation: Simulation) => Result): Promise<Result> {
    // A request can arrive while the run is still starting, and the start would undo a change to the clock.
    if (this.#starting) await this.#starting;
    this.#pacer.catchUp();
    const result = work(this.simulation);
    await this.#settle();
    return result;
  }

  async clock(request: ClockRequest): Promise<Results["clock"]> {
    if (this.scenario && (request.action === "jump" || request.action === "lock")) {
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
    const unconfirmed = await muteToStop(this.simulation, this.#pacer, this.#control);
    this.#pacer.stop();
    this.#control.announce("stop");
    await this.journal.checkpoints.idle();
    this.#publisher.close();
    for (const { adapter } of this.simulation.hub.links) {
      adapter?.transport.send({ type: "bye", reason: "it is stopping.", retry: true });
      adapter?.transport.close();
    }
    return unconfirmed;
  }

  #finish(): void {
    this.#control.halt("the scenario has ended");
    this.finished$.next();
  }

  async #settle(): Promise<void> {
    await this.#pacer.caughtUp();
    if (this.#writer.checkpoint) await this.#writer.checkpoint;
    this.#publisher.flush();
    this.#feed.show(this.#pacer.frame);
  }

  #pulse(): void {
    const { hub } = this.simulation;
    const phase = this.#pulses++ % PULSES_PER_SECOND;
    hub.pulse();
    this.#publisher.flush(phase === 2);
    // A frame must not overtake the events that are waiting to be stored.
    if (!this.#writer.checkpoint) this.#feed.show(this.#pacer.frame);
    this.#control.limitLag();
    if (phase === 0) {
      this.#control.followUtc();
      hub.pollBuiltIns();
      this.#pacer.catchUpSoon();
    }
    // Readings are far larger than a frame, so they go out between two frames and delay neither.
    if (phase === 1) setTimeout(() => this.#feed.readings$.next(this.#readings()), PULSE_MS / 4).unref();
  }
}
