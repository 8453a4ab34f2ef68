import type { Observable } from "rxjs";
import type { EventLog } from "../kernel/event-log.ts";
import type { AttachedAdapter, DeviceLink } from "./device-link.ts";

/** Emits an event whenever an adapter comes or goes, or its device's fault changes. */
export function announceAdapters(health$: Observable<DeviceLink>, log: EventLog): void {
  const lastAdapters = new Map<DeviceLink, AttachedAdapter>();
  health$.subscribe((link) => {
    const { kind, id, connected, fault, lostBecause, adapter = lastAdapters.get(link) } = link;
    if (!adapter) return;
    lastAdapters.set(link, adapter);
    const { driver, simulated } = adapter.hello;
    const { builtIn } = adapter.transport;
    const reason = connected ? {} : { reason: lostBecause };
    log.emit({ type: "adapter", kind, id, connected, builtIn, simulated, driver, fault, ...reason });
  });
}
