import { InputError } from "../../../shared/errors/input-error.ts";
import type { ClockRequest } from "../../../shared/protocol/clock-request.ts";
import type { EventOf } from "../../../shared/protocol/events.ts";
import type { ClockStatus } from "../../../shared/protocol/vocabulary.ts";
import { parseTime } from "../../../shared/time/parse-time.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { DeviceLink } from "../../simulation/devices/device-link.ts";
import type { Clock } from "../../simulation/kernel/clock.ts";
import type { Engine } from "../../simulation/simulation.ts";
import { PULSE_MS } from "./pacer.ts";

type Change = EventOf<"clock">["change"];

/** While locked, the clock is trimmed once it is this far from UTC. */
const UTC_TRIM_MS = 10;
/** Beyond this the machine has slept or its time was set, and running through the gap would be make-believe. */
const UTC_JUMP_MS = 10 * SECOND_MS;
const LONGEST_LAG_MS = 2 * SECOND_MS;

/** Carries out requests to the clock, within what the attached adapters can follow. */
export class ClockControl {
  readonly #engine: Engine;
  readonly #clock: Clock;
  #locked = false;
  /** Where the last step or skip is to take the timeline. */
  #promisedMs = -Infinity;

  constructor(engine: Engine) {
    this.#engine = engine;
    this.#clock = engine.clock;
    for (const link of engine.hub.links) {
      link.news$.subscribe(({ type }) => type === "attached" && this.#slowDownFor(link));
    }
  }

  get status(): ClockStatus {
    return { rate: this.#clock.rate, paused: this.#clock.paused, locked: this.#locked };
  }

  start({ paused, locked }: Omit<ClockStatus, "rate">): void {
    this.#locked = locked;
    this.#set(locked ? { paused: false, rate: 1, timeMs: this.#clock.wall.utcMs() } : { paused });
  }

  /** Throws an InputError, and changes nothing, if the request cannot be met. */
  request(request: ClockRequest): void {
    if (this.#locked && request.action !== "unlock" && request.action !== "lock") {
      throw new InputError("The clock is locked to UTC. Unlock it first.");
    }
    const { timeline } = this.#engine;
    switch (request.action) {
      case "pause":
        this.#set(
          this.#engine.hub.required.size > 0 ? { paused: true, timeMs: timeline.nowMs } : { paused: true },
        );
        break;
      case "resume":
        this.#set({ paused: false });
        break;
      case "rate":
        this.#checkRate(request.rate);
        this.#set({ rate: request.rate });
        break;
      case "step":
        this.#set({ paused: true, timeMs: this.#clock.now() + timeline.tickMs });
        break;
      case "skip":
        this.#set({ timeMs: this.#skipTarget(request.leadS * SECOND_MS) });
        break;
      case "jump":
        this.#jump("jump", parseTime(request.time));
        return;
      case "lock":
        if (this.#locked) return;
        this.#locked = true;
        this.#clock.set({ rate: 1, paused: false });
        this.#jump("lock", this.#clock.wall.utcMs());
        return;
      case "unlock":
        this.#locked = false;
        break;
    }
    this.announce(request.action);
  }

  /** Stops the clock where the timeline is. */
  freeze(): void {
    this.#locked = false;
    this.#set({ paused: true, timeMs: this.#engine.timeline.nowMs });
  }

  halt(reason: string): void {
    this.freeze();
    this.announce("pause", { reason });
  }

  /**
   * Holds the clock back for a timeline that cannot keep up, so that no debt of time piles up for a pause to wait
   * on. That is not done to UTC, or to an adapter that runs by the clock, since it would switch twice.
   */
  slip(): void {
    const { timeline, hub } = this.#engine;
    if (this.#locked || [...hub.outside].some(({ peer }) => !peer?.stepped)) return;
    const leashMs =
      hub.required.size > 0
        ? Math.max(timeline.tickMs, PULSE_MS * this.#clock.rate)
        : LONGEST_LAG_MS * this.#clock.rate;
    const timeMs = Math.max(timeline.nowMs + leashMs, this.#promisedMs);
    if (this.#clock.now() > timeMs) this.#clock.set({ timeMs });
  }

  /** Keeps a locked clock on UTC, from which the monotonic clock drifts. */
  trim(): void {
    if (!this.#locked) return;
    const utcMs = this.#clock.wall.utcMs();
    const errorMs = Math.abs(utcMs - this.#clock.now());
    if (errorMs > UTC_JUMP_MS) this.#jump("jump", utcMs, "the machine's time of day changed");
    else if (errorMs > UTC_TRIM_MS) this.#set({ timeMs: utcMs });
  }

  announce(change: Change, detail: { from?: string; reason?: string } = {}): void {
    this.#engine.log.emit({ type: "clock", change, ...this.status, ...detail });
  }

  #set(change: Parameters<Clock["set"]>[0]): void {
    const { switching, director, hub } = this.#engine;
    this.#clock.set(change);
    this.#promisedMs = change.timeMs ?? this.#promisedMs;
    // Orders first: at a high rate, an adapter would otherwise outrun those that it has.
    if (hub.outside.size > 0) {
      switching.dispatcher.dispatch();
      director.direct();
    }
    hub.retime();
  }

  #jump(change: Change, timeMs: number, reason?: string): void {
    const from = isoTime(this.#engine.timeline.nowMs);
    this.#promisedMs = -Infinity;
    this.#engine.jump(timeMs);
    this.announce(change, reason === undefined ? { from } : { from, reason });
  }

  #skipTarget(leadMs: number): number {
    const nowMs = this.#clock.now();
    const handoverMs = this.#engine.switching.plans.nextHandoverMs(nowMs);
    if (handoverMs === Infinity) throw new InputError("No handover is planned.");
    return handoverMs - leadMs > nowMs ? handoverMs - leadMs : handoverMs;
  }

  #checkRate(rate: number): void {
    for (const { label, peer } of this.#engine.hub.outside) {
      const maxRate = peer?.hello.maxRate ?? Infinity;
      if (rate > maxRate && !peer?.stepped) {
        throw new InputError(
          `${label} can follow a rate of at most ${maxRate}. Detach it to run at ${rate}.`,
        );
      }
    }
  }

  #slowDownFor({ label, peer }: DeviceLink): void {
    const rate = peer?.hello.maxRate ?? Infinity;
    if (peer?.stepped || this.#clock.rate <= rate) return;
    this.#clock.set({ rate });
    this.#engine.hub.retime();
    this.announce("rate", { reason: `${label} can follow a rate of at most ${rate}` });
  }
}
