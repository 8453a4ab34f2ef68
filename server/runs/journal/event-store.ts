import type { RunEvent } from "../../../shared/protocol/events.ts";

/** The first, or the last, `limit` events strictly between two sequence numbers. */
export interface Scan {
  readonly afterSeq: number;
  readonly beforeSeq: number;
  readonly limit: number;
  readonly types?: readonly string[] | undefined;
  readonly last?: boolean;
}

/** Where a run's events are kept. The oldest may be gone. */
export interface EventStore {
  /** Always in rising order. */
  scan(scan: Scan): RunEvent[];
}

const PAGE = 2000;

/** Every kept event in a range, without holding them all at once. */
export function* allEvents(store: EventStore, range: Omit<Scan, "limit" | "last">): Generator<RunEvent> {
  for (let { afterSeq } = range; ; ) {
    const events = store.scan({ ...range, afterSeq, limit: PAGE });
    const last = events.at(-1);
    if (!last) return;
    yield* events;
    afterSeq = last.seq;
  }
}

/** The latest events, in memory. They must come without a gap. */
export class RecentEvents implements EventStore {
  readonly #kept: number;
  #events: RunEvent[] = [];

  constructor(kept: number) {
    this.#kept = kept;
  }

  get all(): readonly RunEvent[] {
    return this.#events;
  }

  append(events: readonly RunEvent[]): void {
    for (const event of events) this.#events.push(event);
    if (this.#events.length > 1.25 * this.#kept) this.#events = this.#events.slice(-this.#kept);
  }

  clear(): void {
    this.#events = [];
  }

  scan({ afterSeq, beforeSeq, limit, types, last }: Scan): RunEvent[] {
    const firstSeq = this.#events[0]?.seq ?? 0;
    const range = this.#events.slice(Math.max(0, afterSeq + 1 - firstSeq), Math.max(0, beforeSeq - firstSeq));
    const matching = types ? range.filter(({ type }) => types.includes(type)) : range;
    return last ? matching.slice(-limit) : matching.slice(0, limit);
  }
}
