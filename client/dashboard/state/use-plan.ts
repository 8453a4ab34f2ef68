import { useRef } from "preact/hooks";
import type { Board } from "../../../shared/protocol/board.ts";
import type { Results } from "../../../shared/protocol/requests.ts";
import type { Interval } from "../../../shared/time/interval.ts";
import type { Store } from "./store.ts";
import { useAnswer } from "./use-answer.ts";

export type Hold = Results["plan"]["holds"][number];

export interface PlanAnswer {
  readonly holds: readonly Hold[];
  /** With the time for which they are complete. Undefined where only the holds are known. */
  readonly windows?: Interval & { readonly list: readonly Hold[] };
  /** Why it is not the whole plan. */
  readonly note?: string;
}

/** How much wall time a request and its answer may take before the view has moved past them. */
const LEAD_MS = 3000;

/** A range that holds `wanted` with room to spare. It stays the same for as long as it will do. */
export function useCovering(wanted: Interval, rate: number): Interval {
  const kept = useRef<Interval | undefined>(undefined);
  const spanMs = wanted.toMs - wanted.fromMs;
  const leadMs = rate * LEAD_MS;
  const { fromMs = Infinity, toMs = -Infinity } = kept.current ?? {};
  const tooWide = toMs - fromMs > 8 * (spanMs + leadMs);
  if (!kept.current || fromMs > wanted.fromMs || toMs < wanted.toMs + leadMs / 2 || tooWide) {
    kept.current = {
      fromMs: Math.floor(wanted.fromMs - spanMs / 4),
      toMs: Math.ceil(wanted.toMs + spanMs / 4 + leadMs),
    };
  }
  return kept.current;
}

/** Each loop's present and next hold. */
export function holdsOn({ plans }: Board): Hold[] {
  return plans.flatMap(({ loop, holder, next }) =>
    [holder, next].flatMap((hold) =>
      hold
        ? { loop, satellite: hold.satellite, startMs: Date.parse(hold.start), endMs: Date.parse(hold.end) }
        : [],
    ),
  );
}

/** The plan for a range of time. Until the server has given it, or if it gives none, what the board has. */
export function usePlan(store: Store, wanted: Interval): PlanAnswer {
  const { paused, rate } = store.clock.value;
  const range = useCovering(wanted, paused ? 0 : rate);
  const { body, result, error } = useAnswer(store, "plan", range, { version: store.rules.value });
  if (body && result) return { holds: result.holds, windows: { ...body, list: result.windows } };
  const note = store.whyForbidden("plan") ? "This server gives only the present and the next holder." : error;
  return { holds: holdsOn(store.board.value), note };
}
