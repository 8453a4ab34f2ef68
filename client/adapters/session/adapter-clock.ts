import { type Anchor, timeUnder } from "../../../shared/protocol/adapter.ts";
import { type TaskHandle, TaskQueue } from "../../../shared/time/task-queue.ts";
import { OffsetEstimator } from "./offset-estimator.ts";
import { atMonotonic } from "./precise-timer.ts";

/** Simulation time, as a device sees it. */
export interface DeviceClock {
  now(): number;
  /** Simulation time per wall time; 0 while paused or stepped. */
  readonly rate: number;
  /** True in lockstep: time stands still until the device has `settled`. */
  readonly stepped: boolean;
  /** Tasks lapse when the clock jumps. */
  at(timeMs: number, task: () => void): TaskHandle;
}

/** An anchor that puts time back by less than this, in wall time, is waited out instead of rewinding. */
const WAITED_OUT_MS = 50;
/** An error bound below this is within any switch's own jitter, and is not worth a shorter window. */
const NEGLIGIBLE_ERROR_MS = 1;

/** An adapter's copy of the server's clock. It runs by itself from an anchor, or is stepped by the server. */
export class AdapterClock implements DeviceClock {
  readonly offset = new OffsetEstimator();
  /** Wraps the work of a timer, whose errors would otherwise reach no caller. */
  catchErrors: (work: () => void) => void = (work) => work();
  readonly #tasks = new TaskQueue();
  /** A model has no lateness: its tasks see the instant for which they were set, whatever the rate. */
  readonly #exact: boolean;
  #anchor: Anchor = { id: 0, era: "", timeMs: 0, serverMs: 0, rate: 0 };
  #stepped = true;
  #nowMs = 0;
  #running = false;
  #cancelTimer: (() => void) | undefined;

  constructor(exact: boolean) {
    this.#exact = exact;
  }

  get anchor(): Anchor {
    return this.#anchor;
  }

  get stepped(): boolean {
    return this.#stepped;
  }

  get rate(): number {
    return this.#stepped ? 0 : this.#anchor.rate;
  }

  get nextMs(): number {
    return this.#tasks.nextMs;
  }

  /** How far `now()` may be from the server's time, in simulation time. */
  get errorBoundMs(): number {
    if (this.#exact || this.rate === 0) return 0;
    // After a better estimate has put time back, `now()` is ahead of it until it catches up.
    const aheadMs = Math.max(0, this.#nowMs - this.#estimate()) / this.rate;
    const wallMs = this.offset.uncertaintyMs(performance.now()) + aheadMs;
    return Math.max(0, wallMs - NEGLIGIBLE_ERROR_MS) * this.rate;
  }

  /** Never goes back under one anchor, so a better estimate of the offset cannot repeat a switch. */
  now(): number {
    if (!this.#stepped && !this.#exact) this.#nowMs = Math.max(this.#nowMs, this.#estimate());
    return this.#nowMs;
  }

  at(timeMs: number, task: () => void): TaskHandle {
    const handle = this.#tasks.at(timeMs, task);
    if (!this.#running) this.#arm();
    return handle;
  }

  setAnchor(anchor: Anchor, stepped: boolean): void {
    const jumped = anchor.era !== this.#anchor.era;
    const renewed = anchor.id !== this.#anchor.id;
    this.#anchor = anchor;
    this.#stepped = stepped;
    const timeMs = stepped ? anchor.timeMs : this.#estimate();
    if (jumped) this.#tasks.clear();
    if (jumped || (renewed && this.#nowMs - timeMs > WAITED_OUT_MS * this.rate)) this.#nowMs = timeMs;
    this.runUntil(timeMs);
  }

  /** At a high rate the first order arrives long after it was issued. A model can start back at that time. */
  startModelAt(timeMs: number): void {
    if (this.#exact && !this.#stepped) this.#nowMs = timeMs;
  }

  /** Does all that has come due by the adapter's own reckoning. */
  catchUp(): void {
    if (!this.#stepped) this.runUntil(this.#estimate());
  }

  runUntil(timeMs: number): void {
    this.#running = true;
    try {
      while (this.#tasks.nextMs <= timeMs) {
        this.#nowMs = Math.max(this.#nowMs, this.#tasks.nextMs);
        this.#tasks.runNext(timeMs);
      }
      this.#nowMs = Math.max(this.#nowMs, timeMs);
    } finally {
      this.#running = false;
      this.#arm();
    }
  }

  stop(): void {
    this.#tasks.clear();
    this.#stepped = true;
    this.#arm();
  }

  #estimate(): number {
    return timeUnder(this.#anchor, performance.now() + this.offset.offsetMs);
  }

  #arm(): void {
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
    const { nextMs } = this.#tasks;
    if (this.#stepped || nextMs === Infinity) return;
    const { timeMs, serverMs, rate } = this.#anchor;
    if (rate === 0 && nextMs > timeMs) return;
    const dueMs = rate === 0 ? 0 : serverMs + (nextMs - timeMs) / rate - this.offset.offsetMs;
    this.#cancelTimer = atMonotonic(dueMs, () => this.catchErrors(() => this.catchUp()));
  }
}
