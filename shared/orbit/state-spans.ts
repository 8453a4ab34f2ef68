import type { Interval } from "../time/interval.ts";
import type { Propagator } from "./constellation.ts";
import { indexAt } from "./index-at.ts";

/** Joins the intervals that leave no whole millisecond between them, and cuts them to whole milliseconds. */
export function joined(intervals: readonly Interval[]): Interval[] {
  const spans: Interval[] = [];
  for (const interval of intervals) {
    const [fromMs, toMs] = [Math.ceil(interval.fromMs), Math.floor(interval.toMs)];
    const last = spans.at(-1);
    if (last && fromMs <= last.toMs + 1) spans[spans.length - 1] = { ...last, toMs };
    else if (fromMs <= toMs) spans.push({ fromMs, toMs });
  }
  return spans;
}

/** The unbroken time around `timeMs` for which a satellite has data. Undefined if it has none then. */
export function stateSpanAt(propagator: Propagator, satellite: string, timeMs: number): Interval | undefined {
  const spans = propagator.spansOf?.(satellite) ?? [{ fromMs: -Infinity, toMs: Infinity }];
  const span = spans[indexAt(spans, ({ fromMs }) => fromMs, timeMs)];
  return span && timeMs <= span.toMs ? span : undefined;
}

/** `timeMs` itself, unless that lies outside all of a satellite's data. */
export function nearestTimeWithData(propagator: Propagator, satellite: string, timeMs: number): number {
  const [nearestMs = timeMs] = (propagator.spansOf?.(satellite) ?? [])
    .map(({ fromMs, toMs }) => Math.min(Math.max(timeMs, fromMs), toMs))
    .sort((a, b) => Math.abs(a - timeMs) - Math.abs(b - timeMs));
  return nearestMs;
}
