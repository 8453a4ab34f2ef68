import { Subject } from "rxjs";
import { type TaskHandle, TaskQueue } from "../../../shared/time/task-queue.ts";

/** What the scheduler needs of the adapters to keep them in step with simulation time. */
export interface AdapterSync {
  /** True while an answer is awaited. */
  readonly busy: boolean;
  /** When one of them next has something to do or to tell. */
  readonly nextMs: number;
  /** Hands on the reports that are due, and asks for those still owed. False if there was nothing to do. */
  exchange(nowMs: number): boolean;
  /** Whether time may move to `timeMs`. Before a task, that takes everyone's reports up to it. */
  admit(timeMs: number, hasTask: boolean): boolean;
}

/** Within one instant, data flows in this order, and each phase sees the adapters' answers to the last. */
const PHASES = ["command", "observe", "point", "route", "alarm", "script"] as const;
export type Phase = (typeof PHASES)[number];
const LAST_PHASE_OF_OCCUPANCY = PHASES.indexOf("observe");

/** `waiting`: for an answer within an instant. `held`: the instant is finished, and time may not move on yet. */
export type Outcome = "reached" | "waiting" | "held" | "unfinished";

interface Job {
  readonly order: number;
  readonly run: () => void;
  wanted: boolean;
}

/**
 * A discrete-event scheduler: it works through simulation time, instant by instant. It never reads a clock.
 * A pacer makes it follow one, and a rehearsal runs it as fast as it can, with the same results.
 */
export class Scheduler {
  /** The instants at which the orbits are sampled. No switch depends on them. */
  readonly ticks$ = new Subject<number>();
  readonly tickMs: number;
  /** Sample only every so many ticks, for a rate at which there is no time for all. */
  ticksPerSample = 1;
  readonly #tasks = new TaskQueue();
  readonly #jobs: Job[] = [];
  #wantedJobs = 0;
  #nowMs: number;
  #observedMs: number;
  #firstTickMs: number;
  #lastTick = -1;

  constructor(startMs: number, tickMs: number) {
    this.tickMs = tickMs;
    this.#nowMs = startMs;
    this.#observedMs = startMs;
    this.#firstTickMs = startMs;
  }

  get nowMs(): number {
    return this.#nowMs;
  }

  /** The latest instant whose occupancy is known. It trails `nowMs` while payloads are being waited for. */
  get observedMs(): number {
    return this.#observedMs;
  }

  /** The next instant with a task or a sample. */
  get nextMs(): number {
    return Math.min(this.#tasks.nextMs, this.#timeOfTick(this.#nextTick()));
  }

  at(timeMs: number, task: () => void): TaskHandle {
    return this.#tasks.at(timeMs, task);
  }

  /** Returns a function that requests `run`. Many requests in one instant give one run, after the reports are in. */
  job(phase: Phase, run: () => void): () => void {
    const job: Job = { order: PHASES.indexOf(phase), run, wanted: false };
    this.#jobs.push(job);
    this.#jobs.sort((a, b) => a.order - b.order);
    return () => {
      if (!job.wanted) this.#wantedJobs++;
      job.wanted = true;
    };
  }

  /** Sets the time, and cancels every task. */
  jump(timeMs: number): void {
    this.#tasks.clear();
    this.#nowMs = timeMs;
    this.#firstTickMs = timeMs;
    this.#lastTick = -1;
  }

  /** Runs up to and including `untilMs`, unless it has to wait for an adapter or uses up `maxSteps`. */
  advance(untilMs: number, adapters: AdapterSync, maxSteps = Infinity): Outcome {
    for (let step = 0; step < maxSteps; step++) {
      if (adapters.busy) return "waiting";
      if (adapters.exchange(this.#nowMs) || this.#runTasks() || this.#runJob()) continue;
      this.#observedMs = this.#nowMs;
      const tick = this.#nextTick();
      const tickMs = this.#timeOfTick(tick);
      if (tickMs <= this.#nowMs) {
        this.#lastTick = tick;
        this.ticks$.next(tickMs);
        continue;
      }
      const taskMs = this.#tasks.nextMs;
      const nextMs = Math.min(taskMs, adapters.nextMs, tickMs, untilMs);
      if (nextMs <= this.#nowMs) return "reached";
      if (!adapters.admit(nextMs, nextMs === taskMs)) return "held";
      this.#nowMs = nextMs;
    }
    return "unfinished";
  }

  #runTasks(): boolean {
    let ran = false;
    while (this.#tasks.runNext(this.#nowMs)) ran = true;
    return ran;
  }

  #runJob(): boolean {
    const job = this.#wantedJobs > 0 && this.#jobs.find(({ wanted }) => wanted);
    if (!job) return false;
    job.wanted = false;
    this.#wantedJobs--;
    job.run();
    if (job.order >= LAST_PHASE_OF_OCCUPANCY) this.#observedMs = this.#nowMs;
    return true;
  }

  #nextTick(): number {
    let tick = Math.ceil((this.#lastTick + 1) / this.ticksPerSample) * this.ticksPerSample;
    // Ticks that were passed over at a higher rate are not made up for.
    if (this.#timeOfTick(tick) < this.#nowMs) {
      const strideMs = this.tickMs * this.ticksPerSample;
      tick = Math.max(tick, Math.ceil((this.#nowMs - this.#firstTickMs) / strideMs) * this.ticksPerSample);
    }
    return tick;
  }

  #timeOfTick(tick: number): number {
    return this.#firstTickMs + tick * this.tickMs;
  }
}
