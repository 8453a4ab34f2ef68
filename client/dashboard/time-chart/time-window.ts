import type { Interval } from "../../../shared/time/interval.ts";
import { DAY_MS, EARLIEST_MS, LATEST_MS } from "../../../shared/time/units.ts";
import type { Period } from "./lanes.ts";

/** The range of time that a timeline shows. Without a centre it follows the present. */
export interface TimeWindow {
  readonly spanMs: number;
  readonly centreMs?: number;
}

export const MIN_SPAN_MS = 10;
export const MAX_SPAN_MS = 14 * DAY_MS;
/** While following, this share of the window is the past. */
const PAST_SHARE = 0.4;

function clampSpan(spanMs: number): number {
  return Math.min(MAX_SPAN_MS, Math.max(MIN_SPAN_MS, spanMs));
}

/** A time in a URL. Without a zone it is UTC, where `Date.parse` would take it for local. */
export function timeIn(text: string | undefined): number | undefined {
  const [, date, time = "00:00"] = text?.match(/^(\d{4}-\d\d-\d\d)(?:[T ]([\d:.]+))?Z?$/) ?? [];
  const timeMs = Date.parse(`${date}T${time}Z`);
  return date && timeMs > EARLIEST_MS && timeMs < LATEST_MS ? timeMs : undefined;
}

/** Reads the URL's `spanMs` and `at`. */
export function windowOf(span: string | undefined, at: string | undefined, usualSpanMs: number): TimeWindow {
  return { spanMs: clampSpan(Number(span) > 0 ? Number(span) : usualSpanMs), centreMs: timeIn(at) };
}

export function rangeOf({ spanMs, centreMs }: TimeWindow, nowMs: number): Interval {
  const fromMs = centreMs === undefined ? nowMs - PAST_SHARE * spanMs : centreMs - spanMs / 2;
  return { fromMs, toMs: fromMs + spanMs };
}

/** Keeps `fixedMs` where it is on the screen. Without it, the present or the centre stays. */
export function zoomed(window: TimeWindow, factor: number, nowMs: number, fixedMs?: number): TimeWindow {
  const spanMs = clampSpan(window.spanMs * factor);
  if (fixedMs === undefined) return { ...window, spanMs };
  const centreMs = rangeOf(window, nowMs).fromMs + window.spanMs / 2;
  return { spanMs, centreMs: fixedMs + ((centreMs - fixedMs) * spanMs) / window.spanMs };
}

export function panned(window: TimeWindow, share: number, nowMs: number): TimeWindow {
  return { ...window, centreMs: rangeOf(window, nowMs).fromMs + window.spanMs * (0.5 + share) };
}

/** A window in which an interval takes the middle quarter. */
export function around({ startMs, endMs }: Period): TimeWindow {
  return { spanMs: clampSpan(4 * (endMs - startMs)), centreMs: (startMs + endMs) / 2 };
}
