import { Subject } from "rxjs";
import { applyEvent } from "../../../shared/protocol/board.ts";
import type { RunEvent } from "../../../shared/protocol/events.ts";
import type { Frame } from "../../../shared/protocol/frame.ts";
import type { EventLog, Note } from "../../simulation/kernel/event-log.ts";
import type { JournalWriter } from "../journal/journal-writer.ts";
import type { Feed } from "./feed.ts";

/** Takes a run's events to the journal first, and only then to the feed. */
export class Publisher {
  /** After each flush: why the journal cannot be written, or undefined if it can. */
  readonly journalFailure$ = new Subject<string | undefined>();
  readonly #writer: JournalWriter;
  readonly #feed: Feed;
  readonly #now: () => { timeMs: number; frame: Frame };
  #events: RunEvent[] = [];
  #notes: Note[] = [];
  #closed = false;

  /** `now` gives the time to store and the frame to publish. */
  constructor(log: EventLog, writer: JournalWriter, feed: Feed, now: () => { timeMs: number; frame: Frame }) {
    this.#writer = writer;
    this.#feed = feed;
    this.#now = now;
    const flushSoon = (): void => {
      if (this.#events.length + this.#notes.length === 1) queueMicrotask(() => this.flush());
    };
    log.events$.subscribe((event) => this.#events.push(event) && flushSoon());
    log.notes$.subscribe((note) => this.#notes.push(note) && flushSoon());
  }

  /** `always` also stores the time when nothing has happened, and tries a failed journal again. */
  flush(always = false): void {
    const { checkpoint } = this.#writer;
    if (checkpoint) return void checkpoint.then(() => this.flush(always));
    const [events, notes] = [this.#events, this.#notes];
    if (this.#closed || (events.length + notes.length === 0 && !always)) return;
    this.#events = [];
    this.#notes = [];
    const { timeMs, frame } = this.#now();
    const board = events.reduce(applyEvent, this.#feed.board);
    this.#writer.store({ events, notes, board, timeMs }, always);
    this.#feed.publish(events, frame, board);
    this.journalFailure$.next(this.#writer.failure);
  }

  /** Stores and publishes what is left. The feed may then go to another run. */
  close(): void {
    this.flush(true);
    this.#closed = true;
  }
}
