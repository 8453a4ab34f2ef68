import type { DeviceHold } from "../../../shared/protocol/vocabulary.ts";
import type { TaskHandle } from "../../../shared/time/task-queue.ts";
import { MINUTE_MS, SECOND_MS } from "../../../shared/time/units.ts";
import type { DeviceHub } from "../devices/device-hub.ts";
import { type DeviceLink, type DeviceMessage, isHardware } from "../devices/device-link.ts";
import type { PlannedWindow } from "./plan.ts";
import { WindowCommand, type WindowCommandOwner } from "./window-command.ts";

const ATTEMPTS = 3;
/** A schedule that shortens or withdraws a window is sent until it is answered, at this interval after the first attempts. */
const WITHDRAWAL_RETRY_MS = MINUTE_MS;

export interface PayloadScheduleDependencies extends Omit<WindowCommandOwner, "retire"> {
  readonly hub: DeviceHub;
  /** Asks for the windows to be worked out again. */
  replan(): void;
}

/**
 * One payload's windows. Every change sends them all under a new generation, so whichever schedule arrives
 * last is the whole truth, and a stale or repeated one does nothing.
 */
export class PayloadSchedule {
  readonly link: DeviceLink;
  readonly commands = new Map<string, WindowCommand>();
  readonly #owner: PayloadScheduleDependencies & WindowCommandOwner;
  #generation = 0;
  #muted = false;
  #held: DeviceHold | undefined;
  #mustResend = false;
  #refused = false;
  #hadFault = false;
  /** Schedule `generation` has cut a window. Until that arrives, the payload may transmit up to `untilMs`. */
  #cut: { generation: number; untilMs: number; overdue: boolean; expiry: TaskHandle } | undefined;
  #ackDeadline: TaskHandle | undefined;

  constructor(link: DeviceLink, dependencies: PayloadScheduleDependencies) {
    this.link = link;
    this.#owner = {
      ...dependencies,
      retire: (command) => {
        if (this.commands.get(command.window.id) === command) this.commands.delete(command.window.id);
        dependencies.changed();
      },
    };
    link.messages$.subscribe((message) => this.#receive(message));
  }

  /** Until when the payload may transmit against the plan, because a change has not reached it. */
  get mayOverrunUntilMs(): number | undefined {
    return this.#cut?.overdue ? this.#cut.untilMs : undefined;
  }

  /** The window in which the payload is meant to be on at an instant. */
  windowAt(timeMs: number): PlannedWindow | undefined {
    for (const { window, withdrawn } of this.commands.values()) {
      if (!withdrawn && window.startMs <= timeMs && timeMs < window.endMs) return window;
    }
    return undefined;
  }

  /** Hardware that comes back may be on under old orders, and an injected fault can hide that it is back. */
  welcomed(): void {
    if (this.#muted && isHardware(this.link)) this.#transmit(1);
  }

  /** Makes the next `update` send every window afresh. */
  resend(): void {
    this.#mustResend = true;
    this.#owner.replan();
  }

  /** Drops every window without withdrawing it, for a payload that has dropped them too. */
  reset(): void {
    this.commands.clear();
    this.#cut = undefined;
    this.resend();
  }

  /** Makes these the payload's windows, and sends them if that changes anything. */
  update(windows: readonly PlannedWindow[], muted: boolean, held: DeviceHold | undefined): void {
    const { nowMs } = this.#owner.scheduler;
    const generation = this.#generation + 1;
    let changed = this.#mustResend || muted !== this.#muted || held !== this.#held;
    for (const command of this.commands.values()) {
      const { id, endMs } = command.window;
      if (command.withdrawn || endMs <= nowMs || windows.some((window) => window.id === id)) continue;
      command.withdraw(generation);
      this.#noteCut(generation, endMs);
      changed = true;
    }
    for (const window of windows) {
      const known = this.commands.get(window.id);
      const same = known?.window.startMs === window.startMs && known.window.endMs === window.endMs;
      if (same && !known.withdrawn && !this.#mustResend) continue;
      const { startMs, endMs } = known?.window ?? window;
      if (window.endMs < endMs) this.#noteCut(generation, endMs);
      else if (window.startMs > Math.max(startMs, nowMs)) this.#noteCut(generation, window.startMs);
      const command = known ?? new WindowCommand(this.#owner, window);
      this.commands.set(window.id, command);
      command.sent(window, generation);
      changed = true;
    }
    this.#mustResend = false;
    this.#muted = muted;
    this.#held = held;
    if (changed) this.#transmit(1);
  }

  #noteCut(generation: number, cutMs: number): void {
    const untilMs = Math.max(cutMs, this.#cut?.untilMs ?? -Infinity);
    this.#cut?.expiry.cancel();
    const expiry = this.#owner.scheduler.at(untilMs, () => this.#endCut());
    this.#cut = { generation, untilMs, overdue: this.#cut?.overdue ?? false, expiry };
  }

  #endCut(): void {
    this.#cut?.expiry.cancel();
    this.#cut = undefined;
    this.#owner.changed();
  }

  #giveUp(stage: "failed" | "timed-out", cause: string): void {
    if (this.#cut) this.#cut.overdue = true;
    for (const command of this.#unanswered()) command.undelivered(stage, cause);
    this.#owner.changed();
  }

  #transmit(attempt: number): void {
    const { hub, scheduler, settings } = this.#owner;
    this.#ackDeadline?.cancel();
    const generation = ++this.#generation;
    // A link that only an injected fault has broken still takes a mute to real hardware.
    if (!this.link.connected && !(this.#muted && this.link.adapter && isHardware(this.link))) {
      this.#giveUp("failed", "no adapter is connected");
      return;
    }
    const windows = [...this.commands.values()]
      .filter(({ withdrawn, window }) => !withdrawn && window.endMs > scheduler.nowMs)
      .map(({ window: { id, loop, startMs, endMs } }) => ({ id, loop, startMs, endMs }))
      .sort((a, b) => a.startMs - b.startMs);
    hub.send(this.link, {
      type: "schedule",
      generation,
      issuedMs: scheduler.nowMs,
      windows,
      muted: this.#muted,
      ...(this.#held && { held: this.#held }),
    });
    const waitMs = attempt > ATTEMPTS ? WITHDRAWAL_RETRY_MS : settings.timeoutS * SECOND_MS;
    this.#ackDeadline = scheduler.at(scheduler.nowMs + waitMs, () => this.#unacknowledged(attempt));
  }

  #unacknowledged(attempt: number): void {
    if (attempt >= ATTEMPTS) this.#giveUp("timed-out", `no answer in ${ATTEMPTS} attempts`);
    if (attempt < ATTEMPTS || this.#muted || this.#cut) this.#transmit(attempt + 1);
  }

  #unanswered(generation = Infinity): WindowCommand[] {
    return [...this.commands.values()].filter(
      (command) => !command.accepted && command.generation <= generation,
    );
  }

  #receive(message: DeviceMessage): void {
    switch (message.type) {
      case "attached":
        for (const command of [...this.commands.values()]) command.unobserved();
        this.resend();
        break;
      case "accepted":
      case "refused":
        this.#answered(message);
        break;
      case "telemetry":
        for (const command of [...this.commands.values()]) command.observe(message);
        if (this.#refused && this.#hadFault && message.fault === null) this.resend();
        this.#hadFault = message.fault !== null;
        break;
      case "lost":
        for (const command of [...this.commands.values()]) command.unobserved();
        break;
      case "pointing":
      case "tripped":
        break;
    }
  }

  #answered(answer: Extract<DeviceMessage, { type: "accepted" | "refused" }>): void {
    if (answer.generation > this.#generation) return;
    if (answer.generation === this.#generation) this.#ackDeadline?.cancel();
    if (this.#cut && answer.generation >= this.#cut.generation) this.#endCut();
    this.#refused = answer.type === "refused";
    for (const command of this.#unanswered(answer.generation)) {
      if (answer.type === "accepted" || command.withdrawn) command.acknowledged();
    }
    if (answer.type === "accepted") return;
    for (const command of this.commands.values()) {
      command.accepted = false;
      command.undelivered("failed", `the payload refused it: ${answer.reason}`);
    }
  }
}
