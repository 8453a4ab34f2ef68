import type { Telemetry } from "../../../shared/protocol/adapter.ts";
import type { Stage } from "../../../shared/protocol/vocabulary.ts";
import type { Appointment } from "../../../shared/time/agenda.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { Context } from "../devices/context.ts";
import type { PlannedWindow } from "./plan.ts";

export interface CommandOwner {
  /** An edge of the window has come, or its stage has changed. */
  changed(): void;
  retire(command: Command): void;
}

/** One transmit window, followed through its stages by what the payload reports. */
export class Command {
  window: PlannedWindow;
  stage: Stage = "sent";
  reason: string | undefined;
  /** The first schedule that carries the window as it is now, or that lacks it once it is withdrawn. */
  generation = 0;
  accepted = false;
  withdrawn = false;
  readonly #context: Context;
  readonly #owner: CommandOwner;
  #sentMs = 0;
  #executed = false;
  #radiating = false;
  /** Its end has long passed, and it is kept only because the transmitter is still on. */
  #overdue = false;
  #onDeadline: Appointment | undefined;
  #appointments: Appointment[] = [];

  constructor(context: Context, owner: CommandOwner, window: PlannedWindow) {
    this.#context = context;
    this.#owner = owner;
    this.window = window;
  }

  get inTrouble(): boolean {
    return this.stage === "failed" || this.stage === "timed-out";
  }

  /** The window goes out in schedule `generation`, for the first time, changed or again. */
  sent(window: PlannedWindow, generation: number): void {
    const { timeline, scene } = this.#context;
    const timeoutMs = scene.switching.timeoutS * SECOND_MS;
    const wasOn = this.#radiating;
    this.window = window;
    this.generation = generation;
    this.accepted = false;
    this.withdrawn = false;
    this.#executed = false;
    this.#radiating = false;
    this.#overdue = false;
    this.#sentMs = timeline.nowMs;
    this.lapse();
    const dueOnMs = Math.max(window.startMs, this.#sentMs + scene.switching.switchOnDelayS * SECOND_MS);
    this.#onDeadline = timeline.at(
      dueOnMs + timeoutMs,
      () => (this.accepted || !wasOn) && this.#missedStart(),
    );
    this.#appointments = [
      timeline.at(window.startMs, () => this.#owner.changed()),
      timeline.at(window.endMs, () => this.#owner.changed()),
      timeline.at(window.endMs + timeoutMs, () => this.#missedEnd()),
    ];
    this.#reach("sent");
  }

  /** Schedule `generation` lacks the window. It counts as cancelled only when the payload has said so. */
  withdraw(generation: number): void {
    this.generation = generation;
    this.accepted = false;
    this.withdrawn = true;
    this.#onDeadline?.cancel();
    this.#reach("sent", { reason: "it is being withdrawn" });
  }

  acknowledged(): void {
    this.accepted = true;
    if (this.withdrawn) this.#end("cancelled");
    else if (!this.#executed) this.#reach("accepted");
  }

  undelivered(stage: "failed" | "timed-out", cause: string): void {
    const reason = this.withdrawn ? `it could not be withdrawn: ${cause}` : cause;
    if (this.stage !== stage || this.reason !== reason) this.#reach(stage, { reason });
  }

  observe({ window, transmitting, fault, timeMs }: Telemetry): void {
    // Until then a report speaks of the window as it was before.
    if (this.withdrawn || !this.accepted) return;
    const keyed = window === this.window.id;
    if (this.#radiating && (transmitting === false || (transmitting && window !== null && !keyed))) {
      this.#wentOff(timeMs, fault);
    } else if (keyed && !this.#radiating) {
      if (!this.#executed) this.#reach("executed");
      this.#executed = true;
      if (transmitting) this.#cameOn(timeMs);
      else if (fault !== null && this.stage === "executed") this.#reach("failed", { reason: fault });
    }
  }

  /** Reports have broken off, so the next one cannot tell when the transmitter switched. */
  unobserved(): void {
    this.#radiating = false;
    if (this.#overdue) this.#owner.retire(this);
  }

  lapse(): void {
    this.#onDeadline?.cancel();
    for (const appointment of this.#appointments) appointment.cancel();
  }

  #cameOn(timeMs: number): void {
    const { startMs } = this.window;
    this.#radiating = true;
    this.#onDeadline?.cancel();
    // A window that was already open when it was sent has no instant to be late for.
    this.#reach("verified", this.#sentMs < startMs ? { switchErrorMs: timeMs - startMs } : {});
  }

  #wentOff(timeMs: number, fault: string | null): void {
    const switchErrorMs = timeMs - this.window.endMs;
    this.#radiating = false;
    if (switchErrorMs >= -this.#context.scene.switching.toleranceS * SECOND_MS) {
      this.#end("completed", { switchErrorMs });
    } else {
      const early = `the transmitter went off ${Number((-switchErrorMs / SECOND_MS).toFixed(3))} s early`;
      this.#reach("failed", fault ? { reason: `${early}: ${fault}` } : { reason: early, switchErrorMs });
    }
  }

  #missedStart(): void {
    if (!this.inTrouble) this.#reach("timed-out", { reason: "the transmitter was not reported on" });
  }

  #missedEnd(): void {
    if (!this.inTrouble) this.#reach("timed-out", { reason: "the transmitter was not reported off" });
    // Kept a little longer, so that the time-out raises its alarm.
    const { timeline, scene } = this.#context;
    const expire = (): void => {
      this.#overdue = true;
      if (!this.#radiating) this.#owner.retire(this);
    };
    this.#appointments.push(timeline.at(timeline.nowMs + scene.switching.timeoutS * SECOND_MS, expire));
  }

  #end(stage: Stage, detail: { switchErrorMs?: number } = {}): void {
    this.lapse();
    this.#reach(stage, detail);
    this.#owner.retire(this);
  }

  #reach(stage: Stage, detail: { reason?: string; switchErrorMs?: number } = {}): void {
    const { id, satellite, loop, startMs, endMs } = this.window;
    this.stage = stage;
    this.reason = detail.reason;
    const [start, end] = [isoTime(startMs), isoTime(endMs)];
    this.#context.log.emit({ type: "command", id, satellite, loop, start, end, stage, ...detail });
    this.#owner.changed();
  }
}
