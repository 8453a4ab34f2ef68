import { InputError } from "../../../shared/errors/input-error.ts";
import type { ClockRequest } from "../../../shared/protocol/clock-request.ts";
import type { EventOf } from "../../../shared/protocol/events.ts";
import type { ClockStatus } from "../../../shared/protocol/vocabulary.ts";
import { parseTime } from "../../../shared/time/parse-time.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { DeviceLink } from "../../simulation/devices/device-link.ts";
import type { Clock } from "../../simulation/kernel/clock.ts";
import type { Simulation } from "../../simulation/simulation.ts";
import { PULSE_MS } from "./pacer.ts";

type ClockChange = EventOf<"clock">["change"];

/** While locked, the clock is corrected once it is this far from UTC. */
const UTC_TOLERANCE_MS = 10;
/** Beyond this the machine has slept or its time was set. Nothing was switched meanwhile, so the clock jumps. */
const UTC_JUMP_MS = 10 * SECOND_MS;
const LONGEST_LAG_MS = 2 * SECOND_MS;

/** Carries out requests to the clock, within what the attached adapters can follow. */
export class ClockControl {
  readonly #simulation: Simulation;
  readonly #clock: Clock;
  #locked = false;
  /** Where the last step or skip is to take the scheduler. */
  #targetMs = -Infinity;

  constructor(simulation: Simulation) {
    this.#simulation = simulation;
    this.#clock = simulation.clock;
    for (const link of simulation.hub.links) {
      link.messages$.subscribe(({ type }) => type === "attached" && this.#slowDownFor(link));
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
    const { scheduler, hub } = this.#simulation;
    switch (request.action) {
      case "pause":
        this.#set({ paused: true, timeMs: hub.inLockstep ? scheduler.nowMs : undefined });
        break;
      case "resume":
        this.#set({ paused: false });
        break;
      case "rate":
        this.#checkRate(request.rate);
        this.#set({ rate: request.rate });
        break;
      case "step":
        this.#set({ paused: true, timeMs: this.#clock.now() + scheduler.tickMs });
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

  /** Stops the clock where the scheduler is. */
  freeze(): void {
    this.#locked = false;
    this.#set({ paused: true, timeMs: this.#simulation.scheduler.nowMs });
  }

  resume(reason: string): void {
    this.#set({ paused: false });
    this.announce("resume", { reason });
  }

  halt(reason: string): void {
    this.freeze();
    this.announce("pause", { reason });
  }

  /**
   * Puts the clock back when the scheduler cannot keep up, so that a pause never has to wait for a long backlog.
   * It is left alone while locked to UTC, or while an adapter runs on its own clock, which would then switch twice.
   */
  limitLag(): void {
    const { scheduler, hub } = this.#simulation;
    if (this.#locked || [...hub.outside].some(({ adapter }) => !adapter?.stepped)) return;
    const maxLagMs = hub.inLockstep
      ? Math.max(scheduler.tickMs, PULSE_MS * this.#clock.rate)
      : LONGEST_LAG_MS * this.#clock.rate;
    const timeMs = Math.max(scheduler.nowMs + maxLagMs, this.#targetMs);
    if (this.#clock.now() > timeMs) this.#clock.set({ timeMs });
  }

  /** Keeps a locked clock on UTC, from which the monotonic clock drifts. */
  followUtc(): void {
    if (!this.#locked) return;
    const utcMs = this.#clock.wall.utcMs();
    const errorMs = Math.abs(utcMs - this.#clock.now());
    if (errorMs > UTC_JUMP_MS) this.#jump("jump", utcMs, "the machine's time of day changed");
    else if (errorMs > UTC_TOLERANCE_MS) this.#set({ timeMs: utcMs });
  }

  announce(change: ClockChange, detail: Pick<EventOf<"clock">, "from" | "reason" | "unobserved"> = {}): void {
    this.#simulation.log.emit({ type: "clock", change, ...this.status, ...detail });
  }

  #set(change: Parameters<Clock["set"]>[0]): void {
    const { operator, hub } = this.#simulation;
    this.#clock.set(change);
    this.#targetMs = change.timeMs ?? this.#targetMs;
    // Orders first: at a high rate, an adapter would otherwise outrun those that it has.
    if (hub.outside.size > 0) operator.sendOrders();
    hub.sendAnchor();
  }

  #jump(change: ClockChange, timeMs: number, reason?: string): void {
    const { nowMs } = this.#simulation.scheduler;
    const unobserved = change === "jump" && this.#locked && timeMs > nowMs;
    this.#targetMs = -Infinity;
    this.#simulation.jump(timeMs);
    this.announce(change, {
      from: isoTime(nowMs),
      ...(reason && { reason }),
      ...(unobserved && { unobserved }),
    });
  }

  #skipTarget(leadMs: number): number {
    const nowMs = this.#clock.now();
    const handoverMs = this.#simulation.switching.plans.nextHandoverMs(nowMs);
    if (handoverMs === Infinity) throw new InputError("No handover is planned.");
    return handoverMs - leadMs > nowMs ? handoverMs - leadMs : handoverMs;
  }

  #checkRate(rate: number): void {
    for (const { label, adapter } of this.#simulation.hub.outside) {
      const maxRate = adapter?.hello.maxRate ?? Infinity;
      if (rate > maxRate && !adapter?.stepped) {
        throw new InputError(
          `${label} can follow a rate of at most ${maxRate}. Detach it to run at ${rate}.`,
        );
      }
    }
  }

  #slowDownFor({ label, adapter }: DeviceLink): void {
    const rate = adapter?.hello.maxRate ?? Infinity;
    if (adapter?.stepped || this.#clock.rate <= rate) return;
    this.#clock.set({ rate });
    this.#simulation.hub.sendAnchor();
    this.announce("rate", { reason: `${label} can follow a rate of at most ${rate}` });
  }
}
