import { Subject } from "rxjs";
import type { Frame } from "../../../shared/protocol/frame.ts";
import { LATEST_MS } from "../../../shared/time/units.ts";
import type { Clock } from "../../simulation/kernel/clock.ts";
import type { Peers, Timeline } from "../../simulation/kernel/timeline.ts";

export const PULSE_MS = 100;
const MAX_SAMPLES_PER_S = 1000;
/** A stretch that is run at once, as in a skip, is sampled about this often. */
const MAX_SAMPLES_PER_STRETCH = 1000;
/** Ticks that follow each other faster than this are worked off in batches. */
const SHORTEST_SLEEP_MS = 5;
/** Keeps sockets served while a long stretch is worked through. */
const STEPS_PER_TURN = 2000;
const LONGEST_WAIT_PULSES = 30;

/** Makes the timeline follow the clock. */
export class Pacer {
  /** Beats steadily in wall time. Time-outs count these, so that a stall of this process blames nobody else. */
  readonly pulses$ = new Subject<void>();
  /** In lockstep no tick may be passed over. */
  everyTick = false;
  readonly #clock: Clock;
  readonly #timeline: Timeline;
  readonly #peers: Peers;
  #pulseTimer: NodeJS.Timeout | undefined;
  #sleepTimer: NodeJS.Timeout | undefined;
  #nudged = false;
  #running = false;
  #end: { timeMs: number; reached: () => void } | undefined;
  #waiters: { timeMs: number; pulses: number; resolve: () => void }[] = [];

  constructor(clock: Clock, timeline: Timeline, peers: Peers) {
    this.#clock = clock;
    this.#timeline = timeline;
    this.#peers = peers;
  }

  get frame(): Frame {
    const { nowMs, observedMs, ticksPerSample } = this.#timeline;
    const lagMs = Math.max(0, Math.round((this.#clock.now() - nowMs) / this.#clock.rate));
    return { timeMs: observedMs, lagMs: this.#clock.paused ? 0 : lagMs, ticksPerSample };
  }

  /** Takes the timeline no further than `timeMs` until `reached` has been called there. */
  stopAt(timeMs: number, reached: () => void): void {
    this.#end = { timeMs, reached };
  }

  start(): void {
    this.#pulseTimer = setInterval(() => {
      for (const waiter of this.#waiters) waiter.pulses++;
      this.catchUp();
      this.pulses$.next();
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
  nudge(): void {
    if (this.#nudged) return;
    this.#nudged = true;
    setImmediate(() => {
      this.#nudged = false;
      this.catchUp();
    });
  }

  /** Resolves when the timeline has finished with the clock's present time, or has been stuck for a while. */
  caughtUp(): Promise<void> {
    if (!this.#pulseTimer) return Promise.resolve();
    this.nudge();
    return new Promise((resolve) => this.#waiters.push({ timeMs: this.#clock.now(), pulses: 0, resolve }));
  }

  catchUp(): void {
    if (!this.#pulseTimer || this.#running) return;
    const timeline = this.#timeline;
    const targetMs = Math.min(this.#clock.now(), this.#end?.timeMs ?? LATEST_MS, LATEST_MS);
    const { rate } = this.#clock.anchor;
    const sampleMs = Math.max(
      (rate * 1000) / MAX_SAMPLES_PER_S,
      (targetMs - timeline.nowMs) / MAX_SAMPLES_PER_STRETCH,
    );
    const stride = (spanMs: number): number =>
      this.everyTick ? 1 : Math.max(1, Math.ceil(spanMs / timeline.tickMs));
    timeline.ticksPerSample = stride(sampleMs);
    this.#running = true;
    const outcome = timeline.advance(targetMs, this.#peers, STEPS_PER_TURN);
    this.#running = false;
    if (outcome === "reached") timeline.ticksPerSample = stride((rate * 1000) / MAX_SAMPLES_PER_S);
    const end = this.#end;
    if (outcome === "reached" && end && timeline.nowMs >= end.timeMs) {
      this.#end = undefined;
      end.reached();
    }

    clearTimeout(this.#sleepTimer);
    if (outcome === "unfinished") this.nudge();
    if (outcome === "reached" && rate > 0) {
      const sleepMs = (Math.min(timeline.nextMs, this.#peers.nextMs) - this.#clock.now()) / rate;
      if (sleepMs < PULSE_MS) {
        this.#sleepTimer = setTimeout(() => this.catchUp(), Math.max(Math.ceil(sleepMs), SHORTEST_SLEEP_MS));
      }
    }
    this.#waiters = this.#waiters.filter(({ timeMs, pulses, resolve }) => {
      const done = outcome === "reached" || timeline.nowMs > timeMs || pulses > LONGEST_WAIT_PULSES;
      if (done) resolve();
      return !done;
    });
  }
}
