import { messageOf } from "../../../shared/errors/input-error.ts";
import type { RunEvent } from "../../../shared/protocol/events.ts";
import type { Note } from "../../simulation/kernel/event-log.ts";
import { type EventStore, RecentEvents, type Scan } from "./event-store.ts";
import type { JournalBatch, RunJournal } from "./run-journal.ts";

/** Beyond this, the journal will have a gap. */
const KEPT_WHILE_FAILING = 50_000;

/** Stores a run as it goes. When the journal fails, it keeps the latest in memory, and stores that once it can. */
export class JournalWriter implements EventStore {
  /** Why the journal cannot be written at present. */
  failure: string | undefined;
  readonly #run: RunJournal;
  readonly #events = new RecentEvents(KEPT_WHILE_FAILING);
  #notes: Note[] = [];

  constructor(run: RunJournal) {
    this.#run = run;
  }

  /** While it is set, wait for it before storing. */
  get checkpoint(): Promise<void> | undefined {
    return this.#run.checkpoints.underWay;
  }

  /** Never throws. A journal that has failed is tried again only with `retry`. */
  store(batch: JournalBatch, retry: boolean): void {
    this.#events.append(batch.events);
    for (const note of batch.notes) this.#notes.push(note);
    if (this.#notes.length > KEPT_WHILE_FAILING)
      this.#notes = this.#notes.filter(({ type }) => type !== "lit" && type !== "strays");
    if (this.failure !== undefined && !retry) return;
    try {
      this.#run.append(
        { ...batch, events: this.#events.all, notes: this.#notes },
        this.failure !== undefined,
      );
      this.#events.clear();
      this.#notes = [];
      this.failure = undefined;
    } catch (error) {
      this.failure = messageOf(error);
    }
  }

  scan(scan: Scan): RunEvent[] {
    const events = [...this.#run.scan(scan), ...this.#events.scan(scan)];
    return scan.last ? events.slice(-scan.limit) : events.slice(0, scan.limit);
  }
}
