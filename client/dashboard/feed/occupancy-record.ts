import { type EventOf, isJump, type RunEvent } from "../../../shared/protocol/events.ts";
import type { Results } from "../../../shared/protocol/requests.ts";

export type ObservedSpan = Results["history"]["spans"][number];

/** Older spans are dropped, and asked of the server when someone looks at them. */
const SPANS_PER_LOOP = 48;

interface Lane {
  readonly closed: ObservedSpan[];
  open: EventOf<"occupancy">;
  openMs: number;
}

function spanOf(
  { loop, state, transmitters }: EventOf<"occupancy">,
  startMs: number,
  endMs: number,
): ObservedSpan {
  return { loop, state, transmitters, startMs, endMs };
}

/** Each loop's latest occupancy, from an unbroken run of events. It keeps a timeline current without polling. */
export class OccupancyRecord {
  readonly #lanes = new Map<string, Lane>();
  #lastMs = 0;

  clear(): void {
    this.#lanes.clear();
  }

  take(event: RunEvent): void {
    const timeMs = Date.parse(event.time);
    this.#lastMs = timeMs;
    if (isJump(event)) {
      // Nothing was observed in the time that was leapt over.
      for (const [loop, { open }] of this.#lanes) this.#lanes.set(loop, { closed: [], open, openMs: timeMs });
    }
    if (event.type !== "occupancy") return;
    const lane = this.#lanes.get(event.loop);
    const closed = lane && timeMs >= lane.openMs ? lane.closed : [];
    if (lane && timeMs > lane.openMs) closed.push(spanOf(lane.open, lane.openMs, timeMs));
    if (closed.length > SPANS_PER_LOOP) closed.splice(0, SPANS_PER_LOOP / 2);
    this.#lanes.set(event.loop, { closed, open: event, openMs: timeMs });
  }

  /** A loop's spans up to now, in order. `present` is the board's word on it, which may be ahead of the record. */
  spansOf(present: EventOf<"occupancy">, nowMs: number): ObservedSpan[] {
    const lane = this.#lanes.get(present.loop);
    const presentMs = Math.min(Date.parse(present.time), nowMs);
    if (!lane) return [spanOf(present, presentMs, nowMs)];
    const { closed, open, openMs } = lane;
    if (open.seq >= present.seq) return [...closed, spanOf(open, openMs, Math.max(openMs, nowMs))];
    // What lies between the two is still on its way, and is left blank.
    const known = [...closed, spanOf(open, openMs, this.#lastMs)].filter(({ endMs }) => endMs <= presentMs);
    return [...known, spanOf(present, presentMs, nowMs)];
  }
}
