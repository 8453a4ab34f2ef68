import { applyEvent } from "../../../shared/protocol/board.ts";
import type { RunEvent } from "../../../shared/protocol/events.ts";
import type { Frame } from "../../../shared/protocol/frame.ts";
import type { Note } from "../../simulation/kernel/notes.ts";
import type { Engine } from "../../simulation/simulation.ts";
import type { Recorder } from "../journal/recorder.ts";
import type { Feed } from "./feed.ts";

/** Takes an engine's events to the journal first, and only then to the feed. */
export class Publisher {
  readonly #engine: Engine;
  readonly #recorder: Recorder;
  readonly #feed: Feed;
  readonly #frameNow: () => Frame;
  readonly #standingFailure: string | undefined;
  #events: RunEvent[] = [];
  #notes: Note[] = [];
  #closed = false;

  /** `standingFailure` says why the journal is only in memory, if it is. */
  constructor(
    engine: Engine,
    recorder: Recorder,
    feed: Feed,
    frameNow: () => Frame,
    standingFailure?: string,
  ) {
    this.#engine = engine;
    this.#recorder = recorder;
    this.#feed = feed;
    this.#frameNow = frameNow;
    this.#standingFailure = standingFailure;
    const flushSoon = (): void => {
      if (this.#events.length + this.#notes.length === 1) queueMicrotask(() => this.flush());
    };
    engine.log.events$.subscribe((event) => this.#events.push(event) && flushSoon());
    engine.log.notes$.subscribe((note) => this.#notes.push(note) && flushSoon());
  }

  /** `always` also stores the time when nothing has happened, and tries a failed journal again. */
  flush(always = false): void {
    const [events, notes] = [this.#events, this.#notes];
    if (this.#closed || (events.length + notes.length === 0 && !always)) return;
    this.#events = [];
    this.#notes = [];
    const { timeline, alarms } = this.#engine;
    const board = events.reduce(applyEvent, this.#feed.board);
    this.#recorder.store({ events, notes, board, timeMs: timeline.nowMs }, always);
    this.#feed.publish(events, this.#frameNow(), board);
    const failure = this.#standingFailure ?? this.#recorder.failure;
    if (failure === undefined) alarms.resolve("journal-failed", "journal");
    else
      alarms.raise({
        kind: "journal-failed",
        target: "journal",
        severity: "warning",
        message: `The journal cannot be written: ${failure}`,
      });
  }

  /** The feed may then go to another run. */
  close(): void {
    this.flush(true);
    this.#closed = true;
  }
}
