import { setImmediate } from "node:timers/promises";
import { map, type Observable } from "rxjs";
import { z } from "zod";
import { parseOrExplain } from "../../../shared/errors/explain.ts";
import type { Constellation } from "../../../shared/orbit/constellation.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { stateIn } from "../../../shared/orbit/states.ts";
import type { Vector } from "../../../shared/orbit/vector.ts";
import type { RunEvent } from "../../../shared/protocol/events.ts";
import type { InjectedFault } from "../../../shared/protocol/faults.ts";
import type { BodyOf, Results } from "../../../shared/protocol/requests.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import type { Score } from "../../../shared/protocol/score.ts";
import { MAX_SEED } from "../../../shared/protocol/version.ts";
import { EARLIEST_MS, LATEST_MS, SECOND_MS } from "../../../shared/time/units.ts";
import { checkedScene } from "../../input/configs/load-config.ts";
import { parseRequest } from "../../input/request-body.ts";
import type { Scenario } from "../../input/scenario-files/scenario.ts";
import { Clock } from "../../simulation/kernel/clock.ts";
import { playScript } from "../../simulation/script.ts";
import { Simulation } from "../../simulation/simulation.ts";
import { RunStats } from "../scoring/run-stats.ts";
import { scoreOf } from "../scoring/score.ts";
import { attachBuiltIns } from "./in-memory-adapters.ts";
import { settledEvents } from "./settled-events.ts";

export interface SatelliteState {
  readonly id: string;
  /** Earth-fixed. Both vectors are left out while a satellite's orbit gives no position. */
  readonly positionKm?: Vector;
  readonly velocityKmS?: Vector;
  /** What the simulated payload really does, as in the score, even while a fault hides that from the events. */
  readonly transmitting: boolean;
}

export interface TickStates {
  readonly timeMs: number;
  readonly satellites: readonly SatelliteState[];
}

/** A run with simulated adapters, whose time moves only by `advance`. A subscriber may call any of its methods. */
export interface SimulatedRun {
  /** One for each tick, from the start on, with the switches of its instant already made. */
  readonly states$: Observable<TickStates>;
  /** The events that a server would send. Those of one instant come once all of it has been worked out. */
  readonly events$: Observable<RunEvent>;
  readonly timeMs: number;
  /** From the start up to `timeMs`. */
  readonly score: Score;
  /** Runs as fast as it can, for `seconds` beyond where the last `advance` ends. */
  advance(seconds: number): Promise<void>;
  /** Takes the body of `POST /v1/action`. Throws an InputError if the action is not valid, or is refused. */
  act(action: BodyOf<"action">): Results["action"];
  /** Takes the body of `POST /v1/inject-fault`. Without `forS`, the fault lasts until `clearFault`. */
  inject(fault: BodyOf<"inject-fault">): InjectedFault;
  clearFault(id: number): InjectedFault;
}

export interface SimulateOptions {
  /** Default: the config's epoch. */
  readonly startMs?: number;
  /** Decides which commands a fault loses or delays. Default: 1. */
  readonly seed?: number;
}

type PlayedScenario = Omit<Scenario, "description" | "briefing">;

/** A long `advance` lets the program's timers and sockets run after this many of the scheduler's steps. */
const STEPS_PER_TURN = 10_000;

const optionsSchema = z.strictObject({
  startMs: z.int().min(EARLIEST_MS).max(LATEST_MS).optional(),
  seed: z.int().min(0).max(MAX_SEED).default(1),
});

/** Plays a scenario without a wall clock. It is what `simulate` returns, and what `rehearse` runs. */
export class HeadlessRun implements SimulatedRun {
  readonly states$: Observable<TickStates>;
  readonly events$: Observable<RunEvent>;
  readonly simulation: Simulation;
  readonly stats: RunStats;
  readonly #scenario: PlayedScenario;
  #targetMs: number;
  #running = false;

  constructor(scenario: PlayedScenario, constellation: Constellation, attachAdapters = attachBuiltIns) {
    const { scene, startMs, endMs, seed, steps } = scenario;
    const simulation = new Simulation({ scene, constellation }, new Clock(startMs), { seed });
    this.simulation = simulation;
    this.#scenario = scenario;
    this.#targetMs = startMs;
    this.stats = new RunStats({ scene, constellation }, startMs, endMs);
    this.stats.follow(simulation.log);
    attachAdapters(simulation);
    playScript(simulation, steps, 0, false);
    this.events$ = settledEvents(simulation.log, simulation.scheduler);
    this.states$ = simulation.states$.pipe(
      map(({ timeMs, values }) => ({
        timeMs,
        satellites: constellation.satellites.map((id, index) => ({
          id,
          ...stateIn(values, index),
          transmitting: simulation.groundTruth.on.has(id),
        })),
      })),
    );
  }

  get timeMs(): number {
    return this.simulation.scheduler.nowMs;
  }

  get score(): Score {
    return scoreOf(this.stats, this.timeMs, this.#scenario);
  }

  async advance(seconds: number): Promise<void> {
    const leftS = (LATEST_MS - this.#targetMs) / SECOND_MS;
    parseOrExplain(z.object({ seconds: z.number().min(0).max(leftS) }), { seconds }, "advance");
    this.#targetMs += seconds * SECOND_MS;
    const untilMs = Math.round(this.#targetMs);
    do await setImmediate();
    while (!this.runUntil(untilMs, STEPS_PER_TURN));
  }

  /** False if it has used up `maxSteps` before reaching `timeMs`. */
  runUntil(timeMs: number, maxSteps = Infinity): boolean {
    // A subscriber's call comes from inside the scheduler's loop, which goes on when the subscriber returns.
    if (this.#running) return true;
    this.#running = true;
    try {
      return this.simulation.runUntil(timeMs, maxSteps);
    } finally {
      this.#running = false;
    }
  }

  act(action: BodyOf<"action">): Results["action"] {
    const { body, by } = parseRequest("action", action);
    return { done: this.#perform(() => this.simulation.operator.act(body, by)) };
  }

  inject(fault: BodyOf<"inject-fault">): InjectedFault {
    const { body, by, forMs } = parseRequest("inject-fault", fault);
    return this.#perform(() => this.simulation.faults.inject(body, by, forMs));
  }

  clearFault(id: number): InjectedFault {
    const { body } = parseRequest("clear-fault", { id });
    return this.#perform(() => this.simulation.faults.clear(body.id));
  }

  /** Does `work` after all else at the present instant, as a scenario's step is, and works out its effects. */
  #perform<Result>(work: () => Result): Result {
    this.runUntil(this.timeMs);
    try {
      return structuredClone(work());
    } finally {
      this.runUntil(this.timeMs);
    }
  }
}

/** Starts a run of a config, without a server. Subscribe to its streams, and then `advance` it. */
export function simulate(config: Scene, options: SimulateOptions = {}): SimulatedRun {
  const scene = checkedScene(config, "simulate");
  const { startMs = scene.epochMs, seed } = parseOrExplain(optionsSchema, options, "simulate");
  const scenario = { name: scene.name, scene, startMs, endMs: Infinity, seed, steps: [], expectations: [] };
  // Without `bulkSgp4`: its top-level await would keep CommonJS programs from requiring the package.
  return new HeadlessRun(scenario, createConstellation(scene.orbits));
}
