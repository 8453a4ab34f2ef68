import { Subject } from "rxjs";
import type { Limits } from "../../../shared/routes/link-graph.ts";
import type { EventLog } from "../kernel/event-log.ts";

/** A link's name, from its loops in constellation order. */
export function linkName(a: string, b: string): string {
  return `${a}-${b}`;
}

/** The limits on routes, from what stations can use and from the gateways and links that none may. */
export function limitsOf(canUse: Limits["canUse"], barred: ReadonlySet<string>): Limits {
  return {
    canUse,
    gatewayUp: (name) => !barred.has(name),
    linkUp: (a, b) => barred.size === 0 || !barred.has(linkName(a, b)),
  };
}

/** The inter-loop links. They have no adapter: this stands for their terminals, and reports as those would. */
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
