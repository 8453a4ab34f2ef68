import { type EventOf, type RunEvent, startsAfresh } from "../../../shared/protocol/events.ts";
import type { Results } from "../../../shared/protocol/requests.ts";

type OccupancyEvent = EventOf<"occupancy">;
export type ObservedSpan = Results["history"]["spans"][number];

/** Older spans are dropped, and asked of the server when someone looks at them. */
const SPANS_PER_LOOP = 48;

interface LoopRecord {
  readonly closed: ObservedSpan[];
  open: OccupancyEvent;
  openMs: number;
}

function spanOf(event: OccupancyEvent, startMs: number, endMs: number): ObservedSpan {
  const { loop, state, transmitters, evidence } = event;
  return { loop, state, transmitters, evidence, startMs, endMs };
}

/** Each loop's latest occupancy, from an unbroken run of events. It keeps a timeline current without polling. */
export class OccupancyRecord {
  readonly #loops = new Map<string, LoopRecord>();
  #lastMs = 0;

  clear(): void {
    this.#loops.clear();
  }

  add(event: RunEvent): void {
    const timeMs = Date.parse(event.time);
    this.#lastMs = timeMs;
    if (startsAfresh(event)) {
      // Nothing was observed in the time that was leapt over.
      for (const [loop, { open }] of this.#loops) this.#loops.set(loop, { closed: [], open, openMs: timeMs });
    } else if (event.type === "clock" && event.unobserved && event.from) {
      this.#addUnobserved(Date.parse(event.from), timeMs);
    }
    if (event.type !== "occupancy") return;
    const record = this.#loops.get(event.loop);
    const closed = record && timeMs >= record.openMs ? record.closed : [];
    if (record && timeMs > record.openMs) closed.push(spanOf(record.open, record.openMs, timeMs));
    if (closed.length > SPANS_PER_LOOP) closed.splice(0, SPANS_PER_LOOP / 2);
    this.#loops.set(event.loop, { closed, open: event, openMs: timeMs });
  }

  /** A loop's spans up to now, in order. `present` is its state on the board, which may be ahead of the record. */
  spansOf(present: OccupancyEvent, nowMs: number): ObservedSpan[] {
    const record = this.#loops.get(present.loop);
    const presentMs = Math.min(Date.parse(present.time), nowMs);
    if (!record) return [spanOf(present, presentMs, nowMs)];
    const { closed, open, openMs } = record;
    if (open.seq >= present.seq) return [...closed, spanOf(open, openMs, Math.max(openMs, nowMs))];
    // What lies between the two is still on its way, and is left blank.
    const known = [...closed, spanOf(open, openMs, this.#lastMs)].filter(({ endMs }) => endMs <= presentMs);
    return [...known, spanOf(present, presentMs, nowMs)];
  }

  #addUnobserved(fromMs: number, untilMs: number): void {
    for (const [loop, record] of this.#loops) {
      const { closed, open, openMs } = record;
      const startMs = Math.max(fromMs, openMs);
      if (untilMs <= startMs) continue;
      if (startMs > openMs) closed.push(spanOf(open, openMs, startMs));
      closed.push({ loop, state: "unknown", transmitters: [], evidence: "none", startMs, endMs: untilMs });
      record.openMs = untilMs;
    }
  }
}
