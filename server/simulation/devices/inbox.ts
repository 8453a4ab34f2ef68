import type { DeviceMessage, Report } from "./device-link.ts";

/** The messages from one adapter that the simulation has not been given yet. */
export class Inbox {
  #immediate: DeviceMessage[] = [];
  /** Reports from an adapter whose clock is ahead of the scheduler. */
  #early: Report[] = [];

  /** When the next early report is due. */
  get nextMs(): number {
    return this.#early[0]?.timeMs ?? Infinity;
  }

  add(message: DeviceMessage): void {
    this.#immediate.push(message);
  }

  /** Keeps a report until the scheduler reaches its time. */
  addEarly(report: Report): void {
    this.#early.push(report);
  }

  /** For when the clock is put back to `timeMs`. The adapter will report what comes after it again. */
  dropAfter(timeMs: number): void {
    this.#early = this.#early.filter((report) => report.timeMs <= timeMs);
  }

  /** Drops all but the news that an adapter came or went, or that its transmitter tripped. */
  dropReports(): void {
    this.#immediate = [...this.#immediate, ...this.#early.splice(0)].flatMap((message): DeviceMessage[] => {
      if ("tripped" in message && message.tripped) return [{ type: "tripped", report: message }];
      return ["attached", "lost", "tripped"].includes(message.type) ? [message] : [];
    });
  }

  takeDue(nowMs: number): DeviceMessage[] {
    const due = this.#immediate.splice(0);
    while (this.nextMs <= nowMs) due.push(...this.#early.splice(0, 1));
    return due;
  }
}
