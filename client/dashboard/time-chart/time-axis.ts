import type { Interval } from "../../../shared/time/interval.ts";
import { DAY_MS, HOUR_MS, isoTime, MINUTE_MS, SECOND_MS } from "../../../shared/time/units.ts";

const STEPS_MS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[SECOND_MS, MINUTE_MS].flatMap((unitMs) => [1, 2, 5, 10, 15, 30].map((count) => count * unitMs)),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR_MS),
  ...[1, 2, 5, 10, 30].map((count) => count * DAY_MS),
];

/** A time as precisely as ticks `stepMs` apart need it. Midnight is named by its date. */
export function tickText(timeMs: number, stepMs: number): string {
  const time = isoTime(timeMs);
  if (stepMs < SECOND_MS) return time.slice(11, 23);
  if (stepMs < MINUTE_MS) return time.slice(11, 19);
  return timeMs % DAY_MS === 0 ? time.slice(0, 10) : time.slice(11, 16);
}

/** At most `most` round instants of UTC within a range. */
export function ticksOf({ fromMs, toMs }: Interval, most: number): { timeMs: number; text: string }[] {
  const stepMs = STEPS_MS.find((step) => (toMs - fromMs) / step < most - 1) ?? 365 * DAY_MS;
  const firstMs = Math.ceil(fromMs / stepMs) * stepMs;
  return Array.from({ length: Math.max(0, Math.floor((toMs - firstMs) / stepMs) + 1) }, (_, index) => {
    const timeMs = firstMs + index * stepMs;
    return { timeMs, text: tickText(timeMs, stepMs) };
  });
}
