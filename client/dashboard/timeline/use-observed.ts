import type { Desk } from "../feed/desk.ts";
import type { ObservedSpan } from "../feed/occupancy-record.ts";
import { useAnswer } from "../feed/use-answer.ts";
import { type Range, useCovering } from "../feed/use-plan.ts";
import { joinSpans } from "./lanes.ts";

export interface Observed {
  readonly byLoop: ReadonlyMap<string, readonly ObservedSpan[]>;
  /** Why some of the range may be blank. */
  readonly note?: string;
}

/** What was observed in each loop. The server is asked only for what is older than the page's own record. */
export function useObserved(desk: Desk, wanted: Range): Observed {
  const { feed } = desk;
  const records = feed.board.value.occupancy.map(
    (present) => [present.loop, feed.occupancy.spansOf(present, feed.timeMs.value)] as const,
  );
  const recordMs = Math.max(...records.map(([, [first]]) => first?.startMs ?? -Infinity));
  const { fromMs, toMs } = useCovering(wanted, 0);
  const needed = wanted.fromMs < recordMs;
  const body = needed ? { fromMs, toMs: Math.min(toMs, Math.ceil(recordMs)) } : undefined;
  const { result, error } = useAnswer(desk, "history", body);
  const byLoop = new Map(
    records.map(([loop, record]) => [
      loop,
      joinSpans(result?.spans.filter((span) => span.loop === loop) ?? [], record),
    ]),
  );
  if (needed && error) return { byLoop, note: "Only what this page has seen is shown." };
  return { byLoop, note: needed && result?.truncated ? "Zoom in to see the oldest part." : undefined };
}
