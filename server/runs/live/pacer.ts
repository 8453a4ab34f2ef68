import { Subject } from "rxjs";
import type { Frame } from "../../../shared/protocol/frame.ts";
import { LATEST_MS } from "../../../shared/time/units.ts";
import type { DeviceHub } from "../../simulation/devices/device-hub.ts";
import type { Clock } from "../../simulation/kernel/clock.ts";
import type { Scheduler } from "../../simulation/kernel/scheduler.ts";

export const PULSE_MS = 100;
const MAX_SAMPLES_PER_S = 1000;
/** An interval that is run at once, as in a skip, is sampled about this often. */
const MAX_SAMPLES_PER_CATCH_UP = 1000;
/** Ticks that follow each other faster than this are worked off in batches. */
const SHORTEST_SLEEP_MS = 5;
/** Keeps sockets served while a long interval is worked through. */
const STEPS_PER_TURN = 2000;
const LONGEST_WAIT_PULSES = 30;

/** Makes the scheduler follow the clock. */
export class Pacer {
  /** The scheduler's time, every `PULSE_MS` of wall time. Time-outs count these, so a stall of this process expires none. */
  readonly pulses$ = new Subject<number>();
  readonly #clock: Clock;
  readonly #scheduler: Scheduler;
  readonly #hub: DeviceHub;
  #pulseTimer: NodeJS.Timeout | undefined;
  #sleepTimer: NodeJS.Timeout | undefined;
  #catchUpScheduled = false;
  #running = false;
  #end: { timeMs: number; reached: () => void } | undefined;
  #waiters: { timeMs: number; pulses: number; resolve: () => void }[] = [];

  constructor(clock: Clock, scheduler: Scheduler, hub: DeviceHub) {
    this.#clock = clock;
    this.#scheduler = scheduler;
    this.#hub = hub;
    hub.arrivals$.subscribe(() => this.catchUpSoon());
    hub.attaching$.subscribe(() => this.catchUp());
  }

  get frame(): Frame {
    const { nowMs, observedMs, ticksPerSample } = this.#scheduler;
    const lagMs = Math.max(0, Math.round((this.#clock.now() - nowMs) / this.#clock.rate));
    return { timeMs: observedMs, lagMs: this.#clock.paused ? 0 : lagMs, ticksPerSample };
  }

  /** The end that `stopAt` has set has not been reached with every report. */
  get awaitsEnd(): boolean {
    return this.#end !== undefined;
  }

  /** Takes the scheduler no further than `timeMs` until `reached` has been called there. */
  stopAt(timeMs: number, reached: () => void): void {
    this.#end = { timeMs, reached };
    // Before a task, the scheduler has the reports of every adapter on its own clock. The others must be stepped.
    this.#scheduler.at(timeMs, () => this.#hub.stepOutside());
  }

  start(): void {
    this.#pulseTimer = setInterval(() => {
      for (const waiter of this.#waiters) waiter.pulses++;
      this.catchUp();
      this.pulses$.next(this.#scheduler.nowMs);
    }, PULSE_MS);
    this.catchUp();
  }

  stop(): void {
    clearInterval(this.#pulseTimer);
    clearTimeout(this.#sleepTimer);
    this.#pulseTimer = undefined;
    for (const { resolve } of this.#waiters.splice(0)) resolve();
  }

  /** Catches up soon: after the other messages that have arrived in this turn of the event loop. */
  catchUpSoon(): void {
    if (this.#catchUpScheduled) return;
    this.#catchUpScheduled = true;
    setImmediate(() => {
      this.#catchUpScheduled = false;
      this.catchUp();
    });
  }

  /** Resolves when the scheduler has finished with `timeMs`, or has been stuck for a while. */
  caughtUp(timeMs = this.#clock.now()): Promise<void> {
    if (!this.#pulseTimer) return Promise.resolve();
    this.catchUpSoon();
    return new Promise((resolve) => this.#waiters.push({ timeMs, pulses: 0, resolve }));
  }

  catchUp(): void {
    if (!this.#pulseTimer || this.#running) return;
    const scheduler = this.#scheduler;
    const targetMs = Math.min(this.#clock.now(), this.#end?.timeMs ?? LATEST_MS, LATEST_MS);
    const { rate } = this.#clock.anchor;
    const sampleMs = Math.max(
      (rate * 1000) / MAX_SAMPLES_PER_S,
      (targetMs - scheduler.nowMs) / MAX_SAMPLES_PER_CATCH_UP,
    );
    const stride = (spanMs: number): number =>
      this.#hub.inLockstep ? 1 : Math.max(1, Math.ceil(spanMs / scheduler.tickMs));
    scheduler.ticksPerSample = stride(sampleMs);
    this.#running = true;
    const outcome = scheduler.advance(targetMs, this.#hub, STEPS_PER_TURN);
    this.#running = false;
    if (outcome === "reached") scheduler.ticksPerSample = stride((rate * 1000) / MAX_SAMPLES_PER_S);
    const end = this.#end;
    if (outcome === "reached" && end && scheduler.nowMs >= end.timeMs && !this.#hub.answerIsDue) {
      this.#end = undefined;
      end.reached();
    }

    clearTimeout(this.#sleepTimer);
    if (outcome === "unfinished") this.catchUpSoon();
    if (outcome === "reached" && rate > 0) {
      const sleepMs = (Math.min(scheduler.nextMs, this.#hub.nextMs) - this.#clock.now()) / rate;
      if (sleepMs < PULSE_MS) {
        this.#sleepTimer = setTimeout(() => this.catchUp(), Math.max(Math.ceil(sleepMs), SHORTEST_SLEEP_MS));
      }
    }
    this.#waiters = this.#waiters.filter(({ timeMs, pulses, resolve }) => {
      const finished = scheduler.nowMs > timeMs || (scheduler.nowMs === timeMs && outcome === "held");
      const done = outcome === "reached" || finished || pulses > LONGEST_WAIT_PULSES;
      if (done) resolve();
      return !done;
    });
  }
}
