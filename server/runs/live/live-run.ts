import { firstValueFrom, map, Subject, skip } from "rxjs";
import { InputError } from "../../../shared/errors/input-error.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import type { Action } from "../../../shared/protocol/actions.ts";
import type { ClockRequest } from "../../../shared/protocol/clock-request.ts";
import type { Readings } from "../../../shared/protocol/frame.ts";
import type { Results } from "../../../shared/protocol/requests.ts";
import type { Score } from "../../../shared/protocol/score.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { Alarms } from "../../simulation/alarms/alarms.ts";
import { bulkSgp4 } from "../../simulation/bulk-sgp4.ts";
import { Clock } from "../../simulation/kernel/clock.ts";
import { playScript } from "../../simulation/script.ts";
import { Simulation } from "../../simulation/simulation.ts";
import { JournalWriter } from "../journal/journal-writer.ts";
import type { RunJournal, RunRecord } from "../journal/run-journal.ts";
import { type Feed, type FeedState, sourceOf } from "../publishing/feed.ts";
import { Publisher } from "../publishing/publisher.ts";
import type { RunStats } from "../scoring/run-stats.ts";
import { scoreOf } from "../scoring/score.ts";
import { awaitHardware } from "./await-hardware.ts";
import { ClockControl } from "./clock-control.ts";
import type { HoldStore } from "./hold-store.ts";
import { type Lockstep, watchLockstep } from "./lockstep.ts";
import { Pacer, PULSE_MS } from "./pacer.ts";
import { followReadings } from "./readings.ts";
import { pastOf, presentOf } from "./recorded-past.ts";
import { Resimulation } from "./resimulation.ts";
import { restoreStats } from "./restore-stats.ts";
import { switchOffToStop } from "./switch-off.ts";

const PULSES_PER_SECOND = SECOND_MS / PULSE_MS;
/** How long an answer waits for the disk. */
const STORING_PULSES = 2 * PULSES_PER_SECOND;

export interface LiveOptions {
  readonly rate: number;
  readonly lockstep?: Lockstep | undefined;
  /** Why the journal is only in memory, if it is. */
  readonly journalFailure?: string | undefined;
  /** Without it, as in a branch of a replay, no outside adapter can connect. */
  readonly holds?: HoldStore;
  /** The real transmitters that the runs before this one have not seen off. */
  readonly leftOn?: readonly string[];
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
  readonly #options: LiveOptions;
  readonly #resimulation: Resimulation | undefined;
  readonly #pacer: Pacer;
  readonly #control: ClockControl;
  readonly #publisher: Publisher;
  readonly #readings: () => Readings;
  #pulses = 0;
  #recovered: Promise<void> | undefined;
  #starting: Promise<void> | undefined;

  /** `goesOn` is false if the run's simulated devices will not go on from where its journal ends. */
  constructor(journal: RunJournal, feed: Feed, options: LiveOptions, goesOn = true) {
    const { rate, lockstep, journalFailure, holds, leftOn } = options;
    const { record } = journal;
    const { scene, seed } = record;
    const constellation = createConstellation(scene.orbits, bulkSgp4);
    const stats = restoreStats(journal, { scene, constellation });
    const present = presentOf(journal);
    const { board } = present;
    const past = goesOn && board.seq > 0 ? pastOf(journal) : present;
    const simulation = new Simulation({ scene, constellation }, new Clock(past.startMs, rate), {
      seed,
      board: { ...past.board, seq: board.seq },
      faults: past.faults,
      leftOn,
    });
    const { clock, scheduler, hub, log, alarms } = simulation;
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
    this.#options = options;
    if (past === present) this.#reserveDevices();
    else this.#resimulation = new Resimulation(simulation, past.inputs, present.startMs);
    stats.follow(log);
    this.#pacer = pacer;
    this.#control = new ClockControl(simulation);
    this.#readings = followReadings(simulation, stats);
    this.#publisher = new Publisher(log, store, feed, () => ({
      timeMs: scheduler.nowMs,
      frame: pacer.frame,
    }));
    this.#publisher.journalFailure$.subscribe((failure) =>
      reportJournal(alarms, journalFailure ?? failure ?? holds?.failure),
    );
    if (lockstep) watchLockstep(alarms, hub, pacer, lockstep.timeoutS);
    pacer.pulses$.subscribe(() => this.#pulse());
  }

  /** True while events or holds are waiting for a disk that has failed. */
  get unstored(): boolean {
    return (this.#writer.failure ?? this.#options.holds?.failure) !== undefined;
  }

  get scenario(): RunRecord["scenario"] {
    return this.journal.record.scenario;
  }

  get score(): Score {
    const { scenario, scene, seed } = this.journal.record;
    const expected = scenario ?? { name: scene.name, seed, expectations: [] };
    const score = scoreOf(this.stats, this.simulation.scheduler.nowMs, expected);
    return { ...score, finished: score.finished && !this.#pacer.awaitsEnd };
  }

  /** Takes a run that has a past up to where its journal ends. It needs the built-in adapters, and no others yet. */
  recover(): Promise<void> {
    this.#recovered ??= this.#recover();
    return this.#recovered;
  }

  /** Takes the feed over, and resolves once the first instant is fully observed. The clock runs from then on. */
  async start(start: StartOptions): Promise<void> {
    this.#starting = this.#start(start);
    await this.#starting;
    this.#starting = undefined;
  }

  /** Does `work` at the clock's present time. Resolves when the feed shows the result, even if time is held up. */
  async perform<Result>(work: (simulation: Simulation) => Result): Promise<Result> {
    await this.#reachPresent();
    const result = work(this.simulation);
    await this.#settle(this.simulation.hub.inLockstep ? this.simulation.scheduler.nowMs : undefined);
    return result;
  }

  /** An operator's action. The answer comes once it is stored, or else says that it is not. */
  async act(action: Action, by: string): Promise<Results["action"]> {
    const done = await this.perform(({ operator }) => operator.act(action, by));
    const failure = await this.#whyUnstored(action);
    if (failure === undefined) return { done };
    return { done: `${done} That is not stored, so a restart may undo it: ${failure}`, stored: false };
  }

  async clock(request: ClockRequest): Promise<Results["clock"]> {
    if (this.scenario && (request.action === "jump" || request.action === "lock")) {
      throw new InputError(
        "A scenario is scored from start to end, so its time cannot be set. Skip ahead, or branch from a replay.",
      );
    }
    await this.#reachPresent();
    this.#control.request(request);
    // Whoever runs on past a scenario's end has the plan back.
    if (request.action === "resume") this.simulation.standDown("none");
    await this.#settle();
    return { time: isoTime(this.#feed.frame.timeMs), ...this.#control.status };
  }

  /** Mutes every transmitter, and returns those that did not confirm it. */
  async stop(): Promise<string[]> {
    this.#pacer.catchUp();
    const unconfirmed = await switchOffToStop(this.simulation, this.#pacer, this.#control);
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

  #reserveDevices(): void {
    const { holds, lockstep } = this.#options;
    this.simulation.hub.reserve(holds?.claims ?? [], lockstep?.devices ?? []);
  }

  async #recover(): Promise<void> {
    const resimulation = this.#resimulation;
    if (!resimulation) return;
    await resimulation.run();
    // Models have stood in for the real devices, of which nothing is known until their adapters are back.
    this.#reserveDevices();
    await resimulation.run();
    resimulation.end(this.#firstState.board);
  }

  async #start({ paused, locked, timeMs }: StartOptions): Promise<void> {
    if (this.#resimulation) await this.recover();
    const { simulation, scenario, stats } = this;
    const { record } = this.journal;
    const { board } = this.#firstState;
    const { hub, log, scheduler, clock } = simulation;
    const fromMs = scheduler.nowMs;
    this.#feed.reset({ ...this.#firstState, frame: this.#pacer.frame });
    if (timeMs !== undefined && timeMs !== fromMs) simulation.jump(timeMs);
    const wasLocked = this.journal.clockEvents().findLast(({ change }) => change !== "stop")?.locked;
    const unobserved = locked && wasLocked && scheduler.nowMs > fromMs;
    // Otherwise the time that adapters take to come back would be unknown time in the score.
    const waits = scenario !== null && !paused && !hub.inLockstep && hub.links.some(({ claimed }) => claimed);
    const status = { paused: paused || waits, locked };
    log.emit({
      type: "clock",
      change: "start",
      rate: clock.rate,
      ...status,
      ...(board.seq > 0 && { from: isoTime(fromMs) }),
      ...(unobserved && { unobserved }),
      ...(waits && { reason: "it waits for the outside adapters" }),
    });
    this.#resimulation?.announce(board, stats.faults);
    this.#options.holds?.follow(simulation, record);
    if (scenario) playScript(simulation, scenario.steps, stats.nextStep, record.trainee);
    if (scenario && scheduler.nowMs < stats.endMs) this.#pacer.stopAt(stats.endMs, () => this.#finish());
    else if (scenario) simulation.standDown("hardware");
    this.#pacer.start();
    await this.#pacer.caughtUp();
    this.#control.start(status);
    if (waits)
      awaitHardware(simulation, this.#pacer, () =>
        this.#control.resume("the wait for the outside adapters is over"),
      );
    await this.#settle();
  }

  async #reachPresent(): Promise<void> {
    // A request can arrive while the run is still starting, and the start would undo a change to the clock.
    if (this.#starting) await this.#starting;
    this.#pacer.catchUp();
  }

  async #whyUnstored({ action }: Action): Promise<string | undefined> {
    const { holds, journalFailure } = this.#options;
    const failure = journalFailure ?? this.#writer.failure;
    if (!holds) return failure;
    const late = firstValueFrom(
      this.#pacer.pulses$.pipe(
        skip(STORING_PULSES),
        map(() => "the disk does not answer"),
      ),
    );
    const holdsFailure = await Promise.race([holds.save().then(() => holds.failure), late]);
    const inHolds =
      action === "mute" && !journalFailure && holds.holdsEvery(this.simulation.operator.rules.muted);
    return holdsFailure ?? (inHolds ? undefined : failure);
  }

  #finish(): void {
    const { simulation } = this;
    simulation.hub.giveUpOverdue();
    this.#control.halt("the scenario has ended");
    // In the last phase of the instant, so that an adapter which was just given up is in the score.
    const end = simulation.scheduler.job("script", () => {
      simulation.log.note({ type: "stand-down" });
      simulation.standDown("hardware");
      queueMicrotask(() => this.finished$.next());
    });
    end();
    this.#pacer.catchUp();
  }

  async #settle(timeMs?: number): Promise<void> {
    await this.#pacer.caughtUp(timeMs);
    if (this.#writer.checkpoint) await this.#writer.checkpoint;
    this.#publisher.flush();
    this.#feed.show(this.#pacer.frame);
  }

  #pulse(): void {
    const { hub } = this.simulation;
    const phase = this.#pulses++ % PULSES_PER_SECOND;
    hub.pulse();
    this.#publisher.flush(phase === 2);
    if (phase === 2) void this.#options.holds?.save();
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
