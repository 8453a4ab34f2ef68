/** From one instant to another, both included. */
export interface Interval {
  readonly fromMs: number;
  readonly toMs: number;
}

/** The part of an interval that lies within another. Its end is before its start if there is none. */
export function clipped<Span extends Interval>(span: Span, within: Interval | undefined): Span {
  if (!within) return span;
  return { ...span, fromMs: Math.max(span.fromMs, within.fromMs), toMs: Math.min(span.toMs, within.toMs) };
}
