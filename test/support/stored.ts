import { join } from "node:path";
import { allEvents } from "../../server/runs/journal/event-store.ts";
import { Journal } from "../../server/runs/journal/journal.ts";
import { scratchFolder } from "./scratch.ts";

/** A path for `--data`, at which there is nothing yet. */
export const newFolder = () => join(scratchFolder(), "data");

/** The events of the latest run in a journal's folder. */
export function stored(folder: string) {
  const journal = Journal.toRead(folder);
  const events = [...allEvents(journal.run(), { afterSeq: 0, beforeSeq: Infinity })];
  journal.close();
  return events;
}
