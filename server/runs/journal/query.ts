import { InputError } from "../../../shared/errors/input-error.ts";
import { unknownName } from "../../../shared/errors/nearest.ts";
import { eventSchema, type RunEvent } from "../../../shared/protocol/events.ts";
import type { Results } from "../../../shared/protocol/requests.ts";
import { parseTime } from "../../../shared/time/parse-time.ts";
import { isoTime } from "../../../shared/time/units.ts";
import type { ParsedBody } from "../../input/request-body.ts";
import type { EventStore } from "./event-store.ts";

export type EventQuery = ParsedBody<"events">;
export type EventFilter = Pick<EventQuery, "run" | "type" | "about" | "from" | "to">;

const TYPES = eventSchema.options.map((option) => option.shape.type.value);
/** One page looks through no more than this, so that a rare filter cannot hold the server up. */
const SCANNED_PER_PAGE = 20_000;
const SUBJECT_KEYS = ["loop", "satellite", "outgoing", "incoming", "station", "service", "link", "target"];

/** The loops, satellites, stations and services that an event is about. */
export function subjectsOf(event: RunEvent): string[] {
  const fields: Record<string, unknown> = event.type === "action" ? event.request : event;
  const keys = event.type === "adapter" ? ["id"] : SUBJECT_KEYS;
  return keys.map((key) => fields[key]).filter((value) => typeof value === "string");
}

/** The test for `about`, `from` and `to`; `to` is excluded. Throws an InputError for a filter that is not valid. */
export function filterOf({ type, about, from, to }: EventFilter): (event: RunEvent) => boolean {
  const unknown = type?.find((name) => !TYPES.some((known) => known === name));
  if (unknown !== undefined) throw new InputError(unknownName("event type", unknown, TYPES));
  const [fromTime, toTime] = [from, to].map((text) =>
    text === undefined ? undefined : isoTime(parseTime(text)),
  );
  if (fromTime !== undefined && toTime !== undefined && fromTime > toTime) {
    throw new InputError(`"from" ${fromTime} is later than "to" ${toTime}.`);
  }
  return (event) =>
    (fromTime === undefined || event.time >= fromTime) &&
    (toTime === undefined || event.time < toTime) &&
    (about === undefined || subjectsOf(event).includes(about));
}

/** One page of the events up to `lastSeq`. Paging backwards with `before`, `next` is the following `before`. */
export function queryEvents(
  store: EventStore,
  lastSeq: number,
  query: EventQuery,
): Omit<Results["events"], "run"> {
  const passes = filterOf(query);
  const { limit, type: types } = query;
  const last = query.before !== undefined;
  const keptSeq = store.scan({ afterSeq: query.since, beforeSeq: lastSeq + 1, limit: 1 })[0]?.seq;
  if (keptSeq === undefined) return { events: [], next: query.before ?? query.since, more: false };
  const [lowSeq, highSeq] = [keptSeq - 1, Math.min(query.before ?? Infinity, lastSeq + 1)];
  const afterSeq = last ? Math.max(lowSeq, highSeq - 1 - SCANNED_PER_PAGE) : lowSeq;
  const beforeSeq = last ? highSeq : Math.min(highSeq, lowSeq + 1 + SCANNED_PER_PAGE);
  const unfiltered = [query.about, query.from, query.to].every((filter) => filter === undefined);
  const found = store
    .scan({ afterSeq, beforeSeq, types, last, limit: unfiltered ? limit + 1 : SCANNED_PER_PAGE })
    .filter(passes);
  const full = found.length > limit;
  if (last) {
    const events = found.slice(-limit);
    return { events, next: (full && events[0]?.seq) || afterSeq + 1, more: full || afterSeq > lowSeq };
  }
  const events = found.slice(0, limit);
  return { events, next: (full && events.at(-1)?.seq) || beforeSeq - 1, more: full || beforeSeq < highSeq };
}
