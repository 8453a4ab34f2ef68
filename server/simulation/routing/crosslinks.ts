import { Subject } from "rxjs";
import type { EventLog } from "../kernel/event-log.ts";

/** The inter-loop links. They have no adapter, so this reports their state as their terminals would. */
export class Crosslinks {
  readonly changes$ = new Subject<void>();
  readonly down = new Set<string>();
  readonly #log: EventLog;

  constructor(log: EventLog) {
    this.#log = log;
  }

  set(link: string, up: boolean): void {
    if (up !== this.down.has(link)) return;
    if (up) this.down.delete(link);
    else this.down.add(link);
    this.#log.emit({ type: "link", link, up });
    this.changes$.next();
  }
}
