import { Subject } from "rxjs";
import { InputError } from "../../shared/errors/input-error.ts";
import type { Scene } from "../../shared/protocol/scene.ts";
import type { Api } from "../api/requests/error-response.ts";
import { runRequests } from "../api/requests/handlers.ts";
import type { Handlers } from "../api/requests/request-router.ts";
import { viewerRequests } from "../api/requests/viewer-requests.ts";
import { checkDevices } from "../input/configs/check-devices.ts";
import type { Journal } from "./journal/journal.ts";
import { newRunOf } from "./journal/pick-run.ts";
import type { RunJournal } from "./journal/run-journal.ts";
import { stretchesOf } from "./journal/segments.ts";
import type { Claims } from "./live/claims.ts";
import { type LiveOptions, LiveRun, type Start } from "./live/live-run.ts";
import { connectBuiltIns } from "./rehearsal/built-in-adapters.ts";
import { Replay } from "./replay.ts";

export interface HostOptions extends LiveOptions {
  readonly builtInAdapters: boolean;
  /** Left out by a server that was started to replay, which must never reach hardware, even in a branch. */
  readonly claims?: Claims;
  /** What an uploaded scenario may name as its config. */
  readonly scene: Scene;
}

const PAUSED: Start = { paused: true, locked: false };

/** Puts one run after another behind a server's API: live ones with their built-in adapters, and replays. */
export class RunHost {
  /** A scenario has reached its end. */
  readonly finished$ = new Subject<LiveRun>();
  readonly #api: Api;
  readonly #journal: Journal;
  readonly #options: HostOptions;
  #current: LiveRun | Replay | undefined;
  #stopBuiltIns: (() => Promise<void>) | undefined;
  /** The run that `serve` began with. A restart goes on with whatever has replaced it here. */
  #origin: string | undefined;
  #replacing: Promise<unknown> | undefined;

  constructor(api: Api, journal: Journal, options: HostOptions) {
    this.#api = api;
    this.#journal = journal;
    this.#options = options;
  }

  get current(): LiveRun | Replay | undefined {
    return this.#current;
  }

  async startLive(journal: RunJournal, start: Start): Promise<LiveRun> {
    const { feed, desk } = this.#api;
    const { builtInAdapters, claims } = this.#options;
    const run = new LiveRun(journal, feed, this.#options);
    this.#current = run;
    if (claims) this.#origin ??= journal.record.origin;
    const muted = claims?.follow(run.engine) ?? [];
    run.finished$.subscribe(() => this.finished$.next(run));
    this.#stopBuiltIns = builtInAdapters ? await connectBuiltIns(run.engine) : undefined;
    desk.handlers = { ...this.#commonRequests(), ...runRequests(run) };
    desk.engine = claims && run.engine;
    desk.limitation = claims ? "open a replay first" : "this is a branch of a replay";
    await run.start({ ...start, muted });
    return run;
  }

  startReplay(replay: Replay, paused: boolean): void {
    const { desk } = this.#api;
    const branch = (): Promise<{ run: string }> => {
      const { seq, timeMs } = replay.position;
      checkDevices(replay.journal.record.scene, "--lockstep", this.#options.lockstep?.devices);
      return this.#replaceWithLive(() => this.#journal.branch(replay.journal, seq, timeMs, this.#origin));
    };
    this.#current = replay;
    desk.handlers = { ...this.#commonRequests(), clock: (request) => replay.clock(request), branch };
    desk.limitation = "this is a replay";
    replay.start(paused);
  }

  /** Mutes every payload. Returns those that did not confirm being off. */
  async stop(): Promise<string[]> {
    await this.#replacing;
    return this.#stopCurrent();
  }

  #commonRequests(): Handlers {
    const { feed } = this.#api;
    const scenarios = (): Promise<typeof import("../input/scenario-files/served-scenarios.ts")> =>
      import("../input/scenario-files/served-scenarios.ts");
    return {
      ...viewerRequests(feed, this.#journal),
      scenarios: async () => ({ scenarios: (await scenarios()).listShipped() }),
      "load-scenario": async ({ name, text, trainee }) => {
        const scenario = (await scenarios()).requestedScenario(name, text, this.#options.scene);
        checkDevices(scenario.scene, "--lockstep", this.#options.lockstep?.devices);
        return this.#replaceWithLive(() =>
          this.#journal.create({ ...newRunOf(scenario, trainee), origin: this.#origin }),
        );
      },
      "open-replay": ({ run }) => {
        const journal = this.#journal.run(run ?? this.#current?.journal.record.id);
        const outside = this.#current instanceof LiveRun ? [...this.#current.engine.hub.outside] : [];
        if (outside[0])
          throw new InputError(
            `${outside[0].label} is attached, and a replay would stop its run. Use "loopkeeper replay".`,
          );
        // A run without events is refused here, before the present one stops.
        stretchesOf(journal);
        return this.#replace(
          () => async () => this.startReplay(new Replay(journal, feed, this.#options.rate), true),
        );
      },
    };
  }

  #replaceWithLive(create: () => RunJournal): Promise<{ run: string }> {
    return this.#replace(() => {
      const journal = create();
      return () => this.startLive(journal, PAUSED);
    });
  }

  /** All that can be refused is refused in `prepare`, while the present run still goes on. */
  async #replace(prepare: () => () => Promise<unknown>): Promise<{ run: string }> {
    if (this.#replacing) throw new InputError("The run is being replaced already.");
    if (this.#current instanceof LiveRun && this.#api.feed.board.clock.locked) {
      throw new InputError("The clock is locked to UTC, for live monitoring. Unlock it first.");
    }
    const start = prepare();
    const replacing = this.#stopCurrent().then(start);
    this.#replacing = replacing.catch(() => {});
    try {
      await replacing;
    } finally {
      this.#replacing = undefined;
    }
    return { run: this.#api.feed.run };
  }

  async #stopCurrent(): Promise<string[]> {
    const { desk } = this.#api;
    const current = this.#current;
    desk.handlers = {};
    desk.engine = undefined;
    desk.limitation = "the run is stopping";
    if (!(current instanceof LiveRun)) {
      current?.stop();
      return [];
    }
    const unconfirmed = await current.stop();
    this.#options.claims?.save();
    await this.#stopBuiltIns?.();
    return unconfirmed;
  }
}
