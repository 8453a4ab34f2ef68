import { Subject } from "rxjs";
import { InputError } from "../../shared/errors/input-error.ts";
import type { Scene } from "../../shared/protocol/scene.ts";
import { SECOND_MS } from "../../shared/time/units.ts";
import { checkDevices } from "../input/configs/targets.ts";
import type { Scenario } from "../input/scenario-files/scenario.ts";
import type { Simulation } from "../simulation/simulation.ts";
import type { Journal, NewRun } from "./journal/journal.ts";
import { newRunOf, runToContinue, withStaleLimitOf } from "./journal/pick-run.ts";
import type { RunJournal } from "./journal/run-journal.ts";
import { segmentsOf } from "./journal/segments.ts";
import { type LiveOptions, LiveRun, type StartOptions } from "./live/live-run.ts";
import type { Feed } from "./publishing/feed.ts";
import { Replay } from "./replay.ts";

export interface HostOptions extends LiveOptions {
  /** The config that is being served, which an uploaded scenario may name. */
  readonly scene: Scene;
  /** The size beyond which the journal's oldest events are removed. */
  readonly retention?: { readonly maxBytes: number; failed(error: unknown): void };
  /** Gives a run its built-in adapters, and returns a way to stop them. */
  readonly connectBuiltIns?: ((simulation: Simulation) => Promise<() => Promise<void>>) | undefined;
}

/** How a run has ended. */
export interface Stopped {
  /** Undefined for a replay. */
  readonly run: LiveRun | undefined;
  /** The payloads and stations that did not confirm being off. */
  readonly unconfirmed: readonly string[];
  /** Some payload had no adapter to send the mute to. */
  readonly unreached: boolean;
}

const PAUSED: StartOptions = { paused: true, locked: false };

/**
 * The life cycle of a server's runs. It begins with `serve` or `replay`. `loadScenario`, `openReplay` and
 * `branch` each stop the current run and put another in its place, on the same feed. It ends with `stop`.
 */
export class RunHost {
  /** A scenario has reached its end. */
  readonly finished$ = new Subject<LiveRun>();
  readonly journal: Journal;
  readonly options: HostOptions;
  readonly #feed: Feed;
  /** The run that was started last, even if it is stopping. */
  latest: LiveRun | Replay | undefined;
  #serving = false;
  #stopBuiltIns: (() => Promise<void>) | undefined;
  #retentionTimer: NodeJS.Timeout | undefined;
  /** The run that `serve` began with. A restart goes on with whatever has replaced it here. */
  #origin: string | undefined;
  #replacing: Promise<unknown> | undefined;
  #leftOn: readonly string[] = [];

  constructor(journal: Journal, feed: Feed, options: HostOptions) {
    this.journal = journal;
    this.options = options;
    this.#feed = feed;
  }

  /** Undefined between two runs, and once the last is stopping. */
  get current(): LiveRun | Replay | undefined {
    return this.#serving ? this.latest : undefined;
  }

  /**
   * Goes on with the journal's latest run of the same config or scenario, or else begins one. The same command
   * line goes on from where it stopped: the time is set only if `startGiven`, and that start is another.
   */
  async serve(
    wanted: NewRun,
    { paused, locked, startGiven }: StartOptions & { startGiven?: boolean },
  ): Promise<{ run: LiveRun; startMs: number; resumed: boolean }> {
    const earlier = runToContinue(this.journal, wanted, locked);
    const stored = earlier ? withStaleLimitOf(wanted, earlier, this.journal) : this.journal.create(wanted);
    const setsTime = startGiven && !stored.record.scenario && stored.record.startMs !== wanted.startMs;
    const startMs = setsTime ? wanted.startMs : stored.timeMs;
    this.#origin = stored.record.origin;
    const run = await this.#startLive(stored, { paused, locked, timeMs: startMs });
    return { run, startMs, resumed: earlier !== undefined };
  }

  replay(recorded: RunJournal, paused: boolean, startMs?: number): Replay {
    const replay = new Replay(recorded, this.#feed, this.options.rate, startMs);
    [this.latest, this.#serving] = [replay, true];
    replay.start(paused);
    return replay;
  }

  loadScenario(scenario: Scenario, trainee: boolean): Promise<{ run: string }> {
    const run = { ...newRunOf(scenario, trainee), origin: this.#origin };
    return this.#replaceWithLive(scenario.scene, PAUSED, () => this.journal.create(run));
  }

  /** Starts a simulated run from the instant that a replay shows. */
  branch({ journal, position: { seq, timeMs } }: Replay, paused = true): Promise<{ run: string }> {
    const create = (): RunJournal => this.journal.branch(journal, seq, timeMs, this.#origin);
    return this.#replaceWithLive(journal.record.scene, { paused, locked: false }, create);
  }

  openReplay(id = this.current?.journal.record.id): Promise<{ run: string }> {
    const recorded = this.journal.run(id);
    const [outside] = this.current instanceof LiveRun ? this.current.simulation.hub.outside : [];
    if (outside) {
      throw new InputError(
        `${outside.label} is attached, and a replay would stop its run. Use "loopkeeper replay".`,
      );
    }
    // A run without events is refused here, before the present one stops.
    segmentsOf(recorded);
    this.#requireReplaceable();
    return this.#replace(() => this.replay(recorded, true));
  }

  /** Mutes every transmitter. */
  async stop(): Promise<Stopped> {
    await this.#replacing;
    const stopped = await this.#stopCurrent();
    await this.journal.checkpoints.stop();
    return stopped;
  }

  async #startLive(journal: RunJournal, start: StartOptions): Promise<LiveRun> {
    this.journal.checkpointInBackground();
    const { connectBuiltIns } = this.options;
    const goesOn = connectBuiltIns !== undefined && (start.timeMs ?? journal.timeMs) === journal.timeMs;
    const run = new LiveRun(journal, this.#feed, { ...this.options, leftOn: this.#leftOn }, goesOn);
    run.finished$.subscribe(() => this.finished$.next(run));
    this.#stopBuiltIns = await connectBuiltIns?.(run.simulation);
    await run.recover();
    [this.latest, this.#serving] = [run, true];
    await run.start(start);
    this.#retentionTimer = setInterval(() => this.#retain(journal), SECOND_MS).unref();
    return run;
  }

  #retain(current: RunJournal): void {
    const { retention } = this.options;
    try {
      if (retention) this.journal.retain(retention.maxBytes, current);
    } catch (error) {
      retention?.failed(error);
    }
  }

  #requireReplaceable(): void {
    if (this.#replacing) throw new InputError("The run is being replaced already.");
    if (this.latest && !this.#serving) throw new InputError("The run is stopping.");
    if (this.current instanceof LiveRun && this.#feed.board.clock.locked) {
      throw new InputError("The clock is locked to UTC, for live monitoring. Unlock it first.");
    }
  }

  /** Everything that can fail is done first, while the present run still goes on. */
  #replaceWithLive(scene: Scene, start: StartOptions, create: () => RunJournal): Promise<{ run: string }> {
    const { underWay } = this.journal.checkpoints;
    if (underWay) return underWay.then(() => this.#replaceWithLive(scene, start, create));
    checkDevices(scene, "--lockstep", this.options.lockstep?.devices);
    this.#requireReplaceable();
    const journal = create();
    return this.#replace(() => this.#startLive(journal, start));
  }

  async #replace(start: () => unknown): Promise<{ run: string }> {
    const replacing = this.#stopCurrent().then(start);
    this.#replacing = replacing.catch(() => {});
    try {
      await replacing;
    } finally {
      this.#replacing = undefined;
    }
    return { run: this.#feed.run };
  }

  async #stopCurrent(): Promise<Stopped> {
    const run = this.current;
    this.#serving = false;
    clearInterval(this.#retentionTimer);
    if (!(run instanceof LiveRun)) {
      run?.stop();
      return { run: undefined, unconfirmed: this.#leftOn, unreached: false };
    }
    const unreached = run.simulation.hub.payloads.some(({ adapter }) => !adapter);
    const unconfirmed = await run.stop();
    this.#leftOn = run.simulation.leftOn.afterStop;
    await this.options.holds?.save();
    await this.#stopBuiltIns?.();
    return { run, unconfirmed, unreached };
  }
}
