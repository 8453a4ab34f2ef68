import type { Interval } from "../../../shared/time/interval.ts";
import type { ObservedSpan } from "../state/occupancy-record.ts";
import type { Store } from "../state/store.ts";
import { useAnswer } from "../state/use-answer.ts";
import { useCovering } from "../state/use-plan.ts";
import { joinSpans } from "./lanes.ts";

export interface Observed {
  readonly byLoop: ReadonlyMap<string, readonly ObservedSpan[]>;
  /** Why some of the range may be blank. */
  readonly note?: string;
}

/** What was observed in each loop. The server is asked only for what is older than the page's own record. */
export function useObserved(store: Store, wanted: Interval): Observed {
  const records = store.board.value.occupancy.map(
    (present) => [present.loop, store.occupancy.spansOf(present, store.timeMs.value)] as const,
  );
  const recordMs = Math.max(...records.map(([, [first]]) => first?.startMs ?? -Infinity));
  const { fromMs, toMs } = useCovering(wanted, 0);
  const needed = wanted.fromMs < recordMs;
  const body = needed ? { fromMs, toMs: Math.min(toMs, Math.ceil(recordMs)) } : undefined;
  const { result, error } = useAnswer(store, "history", body);
  const byLoop = new Map(
    records.map(([loop, record]) => [
      loop,
      joinSpans(result?.spans.filter((span) => span.loop === loop) ?? [], record),
    ]),
  );
  if (needed && error) return { byLoop, note: "Only what this page has seen is shown." };
  return { byLoop, note: needed && result?.truncated ? "Zoom in to see the oldest part." : undefined };
}
