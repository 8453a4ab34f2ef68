import type { EventBody, EventOf } from "../../../shared/protocol/events.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import type { Stage } from "../../../shared/protocol/vocabulary.ts";
import type { TaskHandle } from "../../../shared/time/task-queue.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { Report } from "../devices/device-link.ts";
import type { EventLog } from "../kernel/event-log.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import type { PlannedWindow } from "./plan.ts";

/** What a command is given by the schedule that holds it. */
export interface WindowCommandOwner {
  readonly settings: Scene["switching"];
  readonly scheduler: Scheduler;
  readonly log: EventLog;
  /** An edge of the window has come, or its stage has changed. */
  changed(): void;
  retire(command: WindowCommand): void;
}

type StageDetail = Pick<EventOf<"command">, "reason" | "switchErrorMs" | "evidence">;
type PayloadReport = Extract<Report, { type: "telemetry" }>;

export function commandEvent(window: PlannedWindow, stage: Stage, detail: StageDetail = {}): EventBody {
  const { id, satellite, loop, startMs, endMs } = window;
  const [start, end] = [isoTime(startMs), isoTime(endMs)];
  return { type: "command", id, satellite, loop, start, end, stage, ...detail };
}

/** One transmit window, followed through its stages by what the payload reports. */
export class WindowCommand {
  window: PlannedWindow;
  stage: Stage = "sent";
  reason: string | undefined;
  /** The first schedule that carries the window as it is now, or that lacks it once it is withdrawn. */
  generation = 0;
  accepted = false;
  withdrawn = false;
  readonly #owner: WindowCommandOwner;
  #sentMs = 0;
  #executed = false;
  #radiating = false;
  /** Its end has long passed, and it is kept only because the transmitter is still on. */
  #overdue = false;
  #onDeadline: TaskHandle | undefined;
  #timers: TaskHandle[] = [];

  constructor(owner: WindowCommandOwner, window: PlannedWindow) {
    this.#owner = owner;
    this.window = window;
  }

  get inTrouble(): boolean {
    return this.stage === "failed" || this.stage === "timed-out";
  }

  /** The window goes out in schedule `generation`, for the first time, changed or again. */
  sent(window: PlannedWindow, generation: number): void {
    const { scheduler, settings } = this.#owner;
    const timeoutMs = settings.timeoutS * SECOND_MS;
    const wasOn = this.#radiating;
    this.window = window;
    this.generation = generation;
    this.accepted = false;
    this.withdrawn = false;
    this.#executed = false;
    this.#radiating = false;
    this.#overdue = false;
    this.#sentMs = scheduler.nowMs;
    this.cancelTimers();
    const dueOnMs = Math.max(window.startMs, this.#sentMs + settings.switchOnDelayS * SECOND_MS);
    this.#onDeadline = scheduler.at(
      dueOnMs + timeoutMs,
      () => (this.accepted || !wasOn) && this.#missedStart(),
    );
    this.#timers = [
      scheduler.at(window.startMs, () => this.#owner.changed()),
      scheduler.at(window.endMs, () => this.#owner.changed()),
      scheduler.at(window.endMs + timeoutMs, () => this.#missedEnd()),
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

  observe(report: PayloadReport): void {
    const { window, transmitting, fault } = report;
    // Until the payload has accepted the window, its reports are about an earlier version of it.
    if (this.withdrawn || !this.accepted) return;
    const keyed = window === this.window.id;
    if (this.#radiating && (transmitting === false || (transmitting && window !== null && !keyed))) {
      this.#wentOff(report);
    } else if (keyed && !this.#radiating) {
      if (!this.#executed) this.#reach("executed");
      this.#executed = true;
      if (transmitting) this.#cameOn(report);
      else if (fault !== null && this.stage === "executed") this.#reach("failed", { reason: fault });
    }
  }

  /** Reports have broken off, so the next one cannot tell when the transmitter switched. */
  unobserved(): void {
    this.#radiating = false;
    if (this.#overdue) this.#owner.retire(this);
  }

  cancelTimers(): void {
    this.#onDeadline?.cancel();
    for (const handle of this.#timers) handle.cancel();
  }

  #cameOn({ timeMs, evidence }: PayloadReport): void {
    const { startMs } = this.window;
    this.#radiating = true;
    this.#onDeadline?.cancel();
    // A window that was already open when it was sent has no instant to be late for.
    this.#reach("verified", { ...(this.#sentMs < startMs && { switchErrorMs: timeMs - startMs }), evidence });
  }

  #wentOff({ timeMs, fault, evidence }: PayloadReport): void {
    const switchErrorMs = timeMs - this.window.endMs;
    this.#radiating = false;
    if (switchErrorMs >= -this.#owner.settings.toleranceS * SECOND_MS) {
      this.#end("completed", { switchErrorMs, evidence });
    } else {
      const early = `the transmitter went off ${Number((-switchErrorMs / SECOND_MS).toFixed(3))} s early`;
      const detail = fault ? { reason: `${early}: ${fault}` } : { reason: early, switchErrorMs };
      this.#reach("failed", { ...detail, evidence });
    }
  }

  #missedStart(): void {
    if (!this.inTrouble) this.#reach("timed-out", { reason: "the transmitter was not reported on" });
  }

  #missedEnd(): void {
    if (!this.inTrouble) this.#reach("timed-out", { reason: "the transmitter was not reported off" });
    // Kept a little longer, so that the time-out raises its alarm.
    const { scheduler, settings } = this.#owner;
    const expire = (): void => {
      this.#overdue = true;
      if (!this.#radiating) this.#owner.retire(this);
    };
    this.#timers.push(scheduler.at(scheduler.nowMs + settings.timeoutS * SECOND_MS, expire));
  }

  #end(stage: Stage, detail: StageDetail = {}): void {
    this.cancelTimers();
    this.#reach(stage, detail);
    this.#owner.retire(this);
  }

  #reach(stage: Stage, detail: StageDetail = {}): void {
    this.stage = stage;
    this.reason = detail.reason;
    this.#owner.log.emit(commandEvent(this.window, stage, detail));
    this.#owner.changed();
  }
}
