import type { EventOf } from "../../shared/protocol/events.ts";
import type { Context } from "./context.ts";

/** Turns the coming and going of adapters, and their devices' faults, into events. */
export function announceAdapters({ hub, log }: Context): void {
  for (const { kind, id, news$ } of hub.links) {
    let status: Omit<EventOf<"adapter">, "seq" | "time"> | undefined;
    news$.subscribe((news) => {
      if (news.type === "attached") {
        const { driver, simulated } = news.peer.hello;
        const { builtIn } = news.peer.connection;
        status = { type: "adapter", kind, id, connected: true, builtIn, simulated, driver, fault: null };
      } else if (status && news.type === "lost") {
        status = { ...status, connected: false, fault: null, reason: news.reason };
      } else if (status && "fault" in news && news.fault !== status.fault) {
        status = { ...status, fault: news.fault };
      } else {
        return;
      }
      log.emit(status);
    });
  }
}
