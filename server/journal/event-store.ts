import type { RunEvent } from "../../shared/protocol/events.ts";

/** Where a run's events are kept, so that a viewer can catch up on them. */
export interface EventStore {
  append(events: readonly RunEvent[]): void;
  /** The first `limit` kept events after `since`. The first of them is later than since + 1 if some are gone. */
  after(since: number, limit: number): RunEvent[];
}

const KEPT_IN_MEMORY = 20_000;

/** The latest events, in memory. */
export class RecentEvents implements EventStore {
  #events: RunEvent[] = [];

  append(events: readonly RunEvent[]): void {
    for (const event of events) this.#events.push(event);
    if (this.#events.length > 1.25 * KEPT_IN_MEMORY) this.#events = this.#events.slice(-KEPT_IN_MEMORY);
  }

  after(since: number, limit: number): RunEvent[] {
    const start = Math.max(0, since + 1 - (this.#events[0]?.seq ?? 0));
    return this.#events.slice(start, start + limit);
  }
}
