import { Subject } from "rxjs";
import { DAY_MS, SECOND_MS } from "../../../shared/time/units.ts";
import type { Clock } from "../kernel/clock.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import { type AttachedAdapter, type DeviceLink, isHardware, type Report } from "./device-link.ts";
import type { LinkState } from "./link-state.ts";

/** A switch that is reported later than this, in wall time, has left a gap in what the server knew. */
const LATE_REPORT_MS = 100;
/** An adapter can put any time in a report. Even at the highest rate, a real silence is found much sooner than this. */
const LONGEST_SILENCE_MS = 30 * DAY_MS;

/** Decides from when each report counts, and finds the time for which a device's reports vouch for nothing. */
export class ReportTimes {
  /** It is only now found that nothing has been known of a device since `sinceMs`. */
  readonly silences$ = new Subject<{ link: DeviceLink; sinceMs: number }>();
  readonly #clock: Clock;
  readonly #scheduler: Scheduler;
  #firstAnchorOfEra: number;

  constructor(clock: Clock, scheduler: Scheduler) {
    this.#clock = clock;
    this.#scheduler = scheduler;
    this.#firstAnchorOfEra = clock.anchor.id;
  }

  startEra(): void {
    this.#firstAnchorOfEra = this.#clock.anchor.id;
  }

  doubt(link: DeviceLink, sinceMs = Infinity): void {
    if (sinceMs === Infinity) return;
    this.silences$.next({ link, sinceMs: Math.max(sinceMs, this.#scheduler.nowMs - LONGEST_SILENCE_MS) });
  }

  /** Puts a report in the device's inbox. False if it is from a time that the clock has left. */
  file(link: LinkState, { stepped, transport }: AttachedAdapter, report: Report): boolean {
    const { anchor, rate } = this.#clock;
    const isOvertaken = (made: Report): boolean =>
      !stepped && made.anchor < anchor.id && made.timeMs > anchor.timeMs;
    if (report.anchor < this.#firstAnchorOfEra || isOvertaken(report)) return false;
    const before = link.lastReport;
    link.lastReport = report;
    // The switch's own report may have been dropped, for being made under an anchor that was out of date.
    const switched =
      before !== undefined && (before.transmitting !== report.transmitting || isOvertaken(before));
    const sinceMs =
      switched && "sinceMs" in report ? Math.max(report.sinceMs ?? Infinity, before.timeMs) : Infinity;
    const timeMs = Math.min(report.timeMs, sinceMs);
    const isLate = !transport.builtIn && timeMs < this.#scheduler.nowMs - LATE_REPORT_MS * rate;
    if (switched && isLate) this.doubt(link, timeMs);
    this.#followAgeOfReading(link, report, switched);
    if (stepped) link.inbox.add(report);
    else this.#fileByTime(link, { ...report, timeMs }, before === undefined);
    return true;
  }

  /** A device that was slow to answer is taken to have stayed as it was only if it is then read so again. */
  #followAgeOfReading(link: LinkState, { timeMs, unreadMs, transmitting }: Report, switched: boolean): void {
    const readMs = unreadMs === undefined ? Infinity : timeMs - unreadMs * this.#clock.anchor.rate;
    const sinceMs = Math.min(link.staleSinceMs ?? Infinity, readMs);
    if (switched) this.doubt(link, sinceMs);
    link.staleSinceMs = unreadMs === undefined || transmitting === null ? undefined : sinceMs;
  }

  /** For a report of an adapter on its own clock, which may be ahead of the scheduler or behind it. */
  #fileByTime(link: LinkState, report: Report, isFirst: boolean): void {
    const { timeMs } = report;
    const { nowMs } = this.#scheduler;
    const switchedSinceNow = "sinceMs" in report && (report.sinceMs ?? nowMs) > nowMs;
    // A first report counts from now, unless that would cover time in which real hardware was unknown.
    const fromNow = isFirst && (!isHardware(link) || (link.takenOver && !switchedSinceNow));
    const farAhead = timeMs > this.#clock.now() + SECOND_MS * this.#clock.anchor.rate;
    if (fromNow || farAhead) link.inbox.add({ ...report, timeMs: Math.min(timeMs, nowMs) });
    else link.inbox.addEarly(report);
  }
}
