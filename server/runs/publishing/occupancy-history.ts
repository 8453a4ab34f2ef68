import { type EventOf, type RunEvent, startsAfresh } from "../../../shared/protocol/events.ts";
import type { Results } from "../../../shared/protocol/requests.ts";
import type { EventStore } from "../journal/event-store.ts";

type OccupancySpan = Results["history"]["spans"][number];

const KEPT_SPANS = 5000;
const SPANS_PER_ANSWER = 2000;
/** How far back in a journal the spans are looked for. */
const SCANNED_EVENTS = 60_000;

/** Each loop's observed occupancy since the last jump, folded from events. */
export class OccupancyHistory {
  #spans: OccupancySpan[] = [];
  #open = new Map<string, Omit<OccupancySpan, "endMs">>();
  #forgottenUpToMs = -Infinity;

  /** Takes up from a store, as it was after event `seq`. `current` is each loop's occupancy then. */
  constructor(store: EventStore, seq: number, current: readonly EventOf<"occupancy">[]) {
    const afterSeq = Math.max(0, seq - SCANNED_EVENTS);
    const events = store.scan({
      afterSeq,
      beforeSeq: seq + 1,
      types: ["occupancy", "clock"],
      limit: KEPT_SPANS,
      last: true,
    });
    const firstSeq = events[0]?.seq ?? Infinity;
    for (const event of [...current.filter((older) => older.seq < firstSeq), ...events]) this.take(event);
    if (firstSeq > 1 && events[0] && !events.some(startsAfresh))
      this.#forgottenUpToMs = Date.parse(events[0].time);
  }

  take(event: RunEvent): void {
    if (startsAfresh(event)) {
      const startMs = Date.parse(event.time);
      this.#spans = [];
      this.#forgottenUpToMs = -Infinity;
      for (const [loop, span] of this.#open) this.#open.set(loop, { ...span, startMs });
    }
    if (event.type === "clock" && event.unobserved && event.from) {
      for (const span of [...this.#open.values()]) {
        const startMs = Date.parse(event.from);
        this.#begin({ loop: span.loop, state: "unknown", transmitters: [], evidence: "none", startMs });
        this.#begin({ ...span, startMs: Date.parse(event.time) });
      }
    }
    if (event.type !== "occupancy") return;
    const { loop, state, transmitters, evidence } = event;
    this.#begin({ loop, state, transmitters, evidence, startMs: Date.parse(event.time) });
  }

  #begin(span: Omit<OccupancySpan, "endMs">): void {
    const open = this.#open.get(span.loop);
    if (open && span.startMs > open.startMs) this.#spans.push({ ...open, endMs: span.startMs });
    this.#open.set(span.loop, span);
    if (this.#spans.length <= 1.25 * KEPT_SPANS) return;
    this.#forgottenUpToMs = this.#spans.splice(0, this.#spans.length - KEPT_SPANS).at(-1)?.endMs ?? -Infinity;
  }

  between(fromMs: number, toMs: number, nowMs: number): Results["history"] {
    const open = [...this.#open.values()].map((span) => ({ ...span, endMs: Math.max(nowMs, span.startMs) }));
    const spans = [...this.#spans, ...open].filter(
      ({ startMs, endMs }) => endMs >= fromMs && startMs <= toMs,
    );
    return {
      spans: spans.slice(-SPANS_PER_ANSWER),
      truncated: spans.length > SPANS_PER_ANSWER || fromMs < this.#forgottenUpToMs,
    };
  }
}
