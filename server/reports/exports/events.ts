import type { RunEvent } from "../../../shared/protocol/events.ts";
import { subjectsOf } from "../../runs/journal/query.ts";
import { csvLine } from "../formats/csv.ts";

/** The fields that say most about an event get columns. The last column holds all of it, so nothing is lost. */
export function* csvLines(events: Iterable<RunEvent>): Generator<string> {
  yield `\ufeff${csvLine(["seq", "time", "type", "about", "state", "by", "text", "switchErrorMs", "json"])}`;
  for (const event of events) {
    const fields: Record<string, unknown> = event;
    const first = (...keys: string[]): string | number | undefined =>
      keys.map((key) => fields[key]).find((value) => typeof value === "string" || typeof value === "number");
    yield csvLine([
      event.seq,
      event.time,
      event.type,
      subjectsOf(event).join(" / "),
      event.type === "action" ? event.request.action : first("stage", "state", "change"),
      first("by"),
      first("message", "outcome", "reason", "fault"),
      first("switchErrorMs"),
      JSON.stringify(event),
    ]);
  }
}

export function* jsonLines(events: Iterable<object>): Generator<string> {
  for (const event of events) yield `${JSON.stringify(event)}\n`;
}
