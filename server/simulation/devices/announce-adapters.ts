import type { Context } from "./context.ts";
import type { Peer } from "./device-link.ts";

/** Turns the coming and going of adapters, and their devices' faults, into events. */
export function announceAdapters({ hub, log }: Context): void {
  for (const link of hub.links) {
    let last: Peer | undefined;
    link.health$.subscribe(() => {
      const { kind, id, connected, fault, lostBecause } = link;
      last = link.peer ?? last;
      if (!last) return;
      const { driver, simulated } = last.hello;
      const { builtIn } = last.connection;
      const reason = connected ? {} : { reason: lostBecause };
      log.emit({ type: "adapter", kind, id, connected, builtIn, simulated, driver, fault, ...reason });
    });
  }
}
