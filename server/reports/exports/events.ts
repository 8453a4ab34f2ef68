import { createConstellation } from "../../../shared/orbit/orbits.ts";
import type { RunEvent } from "../../../shared/protocol/events.ts";
import { targetIn } from "../../input/configs/targets.ts";
import { allEvents } from "../../runs/journal/event-store.ts";
import { Journal } from "../../runs/journal/journal.ts";
import { type EventFilter, filterOf, subjectsOf } from "../../runs/journal/query.ts";
import { csvLine } from "../formats/csv.ts";

/** The events of a run in a journal's folder that pass the filters. Bad filters throw before any is read. */
export function recordedEvents(folder: string, query: EventFilter): Iterable<RunEvent> {
  const passes = filterOf(query);
  const run = Journal.toRead(folder).run(query.run);
  const { scene } = run.record;
  if (query.about !== undefined) {
    const loaded = { scene, constellation: createConstellation(scene.orbits) };
    targetIn(loaded, ["loop", "satellite", "station", "service", "link"], query.about);
  }
  function* passing(): Generator<RunEvent> {
    for (const event of allEvents(run, { afterSeq: 0, beforeSeq: run.lastSeq + 1, types: query.type }))
      if (passes(event)) yield event;
  }
  return passing();
}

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
      first("message", "outcome", "reason", "fault", "evidence"),
      first("switchErrorMs"),
      JSON.stringify(event),
    ]);
  }
}

export function* jsonLines(events: Iterable<object>): Generator<string> {
  for (const event of events) yield `${JSON.stringify(event)}\n`;
}
