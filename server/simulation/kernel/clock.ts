import { randomUUID } from "node:crypto";
import { type Anchor, timeUnder } from "../../../shared/protocol/adapter.ts";

/** The machine's clocks. Tests put their own in its place. */
export interface WallTime {
  monotonicMs(): number;
  utcMs(): number;
}

export const SYSTEM_TIME: WallTime = { monotonicMs: () => performance.now(), utcMs: () => Date.now() };

/**
 * The one reader of wall time. Simulation time is the last anchor plus rate × elapsed monotonic time, so no
 * number of rate changes adds up an error. It starts paused.
 */
export class Clock {
  readonly wall: WallTime;
  #anchor: Anchor;
  #rate: number;

  constructor(startMs: number, rate = 1, wall: WallTime = SYSTEM_TIME) {
    this.wall = wall;
    this.#rate = rate;
    this.#anchor = { id: 1, era: randomUUID(), timeMs: startMs, serverMs: wall.monotonicMs(), rate: 0 };
  }

  get anchor(): Anchor {
    return this.#anchor;
  }

  /** The rate at which it runs when it is not paused. */
  get rate(): number {
    return this.#rate;
  }

  get paused(): boolean {
    return this.#anchor.rate === 0;
  }

  now(): number {
    return timeUnder(this.#anchor, this.wall.monotonicMs());
  }

  /** Sets a new anchor. A `timeMs` moves the clock within its era: everything on the way still happens. */
  set(change: { rate?: number; paused?: boolean; timeMs?: number }): void {
    const { rate = this.#rate, paused = this.paused, timeMs } = change;
    const serverMs = this.wall.monotonicMs();
    const { id, era } = this.#anchor;
    this.#rate = rate;
    const nowMs = timeMs ?? timeUnder(this.#anchor, serverMs);
    this.#anchor = { id: id + 1, era, timeMs: nowMs, serverMs, rate: paused ? 0 : rate };
  }

  /** Starts a new era at `timeMs`: nothing between the two times happens. */
  jump(timeMs: number): void {
    this.set({ timeMs });
    this.#anchor = { ...this.#anchor, era: randomUUID() };
  }
}
