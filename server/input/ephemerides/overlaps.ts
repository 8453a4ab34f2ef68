import type { Interval } from "../../../shared/time/interval.ts";

const hasLength = ({ fromMs, toMs }: Interval): boolean => toMs > fromMs;

/** What shows of each span when the later in the list lies over the earlier. In order of time, and none is empty. */
export function laterOverEarlier<Span extends Interval>(spans: readonly Span[]): Span[] {
  const shown: Span[] = [];
  for (const span of spans.filter(hasLength)) {
    const start = shown.findLastIndex(({ toMs }) => toMs <= span.fromMs) + 1;
    const end = shown.findLastIndex(({ fromMs }) => fromMs < span.toMs) + 1;
    const covered = shown.slice(start, end);
    const before = covered.slice(0, 1).map((first) => ({ ...first, toMs: span.fromMs }));
    const after = covered.slice(-1).map((last) => ({ ...last, fromMs: span.toMs }));
    shown.splice(start, covered.length, ...[...before, span, ...after].filter(hasLength));
  }
  return shown;
}
