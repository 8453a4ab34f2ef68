import { map, type Observable, Subject } from "rxjs";
import type { RunEvent } from "../../../shared/protocol/events.ts";
import type { EventLog } from "../../simulation/kernel/event-log.ts";
import type { Scheduler } from "../../simulation/kernel/scheduler.ts";

/**
 * A log's events, held back until the last phase of their instant. A subscriber can then act on one without
 * finding the simulation in the middle of an update. Each subscriber gets its own copy.
 */
export function settledEvents(log: EventLog, scheduler: Scheduler): Observable<RunEvent> {
  const settled$ = new Subject<RunEvent>();
  const waiting: RunEvent[] = [];
  const release = scheduler.job("script", () => {
    for (const event of waiting.splice(0)) settled$.next(event);
  });
  log.events$.subscribe((event) => settled$.observed && waiting.push(event) && release());
  return settled$.pipe(map((event) => structuredClone(event)));
}
