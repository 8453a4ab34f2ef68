import { applyEvent, type Board, EMPTY_BOARD } from "../../../shared/protocol/board.ts";
import type { EventOf, RunEvent } from "../../../shared/protocol/events.ts";
import type { RecordedRun } from "../../../shared/protocol/requests.ts";
import { type Scene, sceneSchema } from "../../../shared/protocol/scene.ts";
import type { Scenario } from "../../input/scenario-files/scenario.ts";
import type { Note } from "../../simulation/kernel/event-log.ts";
import type { Checkpoints } from "./checkpointer.ts";
import { type Db, firstValue, inTransaction } from "./database.ts";
import { allEvents, type EventStore, type Scan } from "./event-store.ts";

/** All that a run was started from. */
export interface RunRecord {
  readonly id: string;
  /** The run that `serve` began with, if this one replaced it. A restart finds its runs by that. */
  readonly origin: string;
  readonly created: string;
  readonly scene: Scene;
  readonly scenario: Omit<Scenario, "scene"> | null;
  readonly trainee: boolean;
  readonly seed: number;
  readonly startMs: number;
  readonly branchedFrom: RecordedRun["branchedFrom"];
}

export interface JournalBatch {
  readonly events: readonly RunEvent[];
  readonly notes: readonly Note[];
  /** After the events. */
  readonly board: Board;
  readonly timeMs: number;
}

/** The board is stored this often, so that no seek or restart folds more events than this. */
const EVENTS_PER_CHECKPOINT = 2000;

function prepare(
  db: Db,
): Record<"event" | "note" | "board" | "time" | "first" | "last", ReturnType<Db["prepare"]>> {
  const scan = `SELECT body FROM events WHERE run = ?1 AND seq > ?2 AND seq < ?3
    AND (?4 IS NULL OR type IN (SELECT value FROM json_each(?4))) ORDER BY seq`;
  return {
    event: db.prepare("INSERT INTO events VALUES (?, ?, ?, ?)"),
    note: db.prepare("INSERT INTO notes VALUES (?, ?, ?, ?, ?)"),
    board: db.prepare("INSERT OR REPLACE INTO boards VALUES (?, ?, ?, ?)"),
    time: db.prepare("UPDATE runs SET time_ms = ? WHERE key = ?"),
    first: db.prepare(`${scan} LIMIT ?5`).raw(),
    last: db.prepare(`${scan} DESC LIMIT ?5`).raw(),
  };
}

const parsed = <Body>(rows: unknown[]): Body[] => (rows as [string][]).map(([body]) => JSON.parse(body));

/** One run's rows in the journal. */
export class RunJournal implements EventStore {
  readonly key: number;
  readonly record: RunRecord;
  readonly checkpoints: Checkpoints;
  readonly #db: Db;
  #prepared: ReturnType<typeof prepare> | undefined;
  #checkpointSeq = 0;

  constructor(db: Db, checkpoints: Checkpoints, key: number, body: string) {
    const record: RunRecord = JSON.parse(body);
    this.#db = db;
    this.checkpoints = checkpoints;
    this.key = key;
    // Settings that were added since the run was stored get their defaults.
    this.record = { ...record, scene: sceneSchema.parse(record.scene) };
  }

  /** The time that the run had reached when it was last stored. */
  get timeMs(): number {
    return this.#value("SELECT time_ms FROM runs WHERE key = ?") ?? this.record.startMs;
  }

  get lastSeq(): number {
    return this.#value("SELECT max(seq) FROM events WHERE run = ?") ?? 0;
  }

  /** Retention removes the events before this. */
  get firstSeq(): number {
    return this.#value("SELECT min(seq) FROM events WHERE run = ?") ?? 1;
  }

  /** All or nothing. */
  append({ events, notes, board, timeMs }: JournalBatch, withCheckpoint = false): void {
    this.checkpoints.requireIdle();
    const { key } = this;
    const statements = this.#statements;
    const checkpoint = withCheckpoint || board.seq - this.#checkpointSeq >= EVENTS_PER_CHECKPOINT;
    inTransaction(this.#db, () => {
      for (const event of events) statements.event.run([key, event.seq, event.type, JSON.stringify(event)]);
      for (const note of notes)
        statements.note.run([key, note.seq, note.timeMs, note.type, JSON.stringify(note)]);
      if (checkpoint) statements.board.run([key, board.seq, timeMs, JSON.stringify(board)]);
      statements.time.run([timeMs, key]);
    });
    if (checkpoint) this.#checkpointSeq = board.seq;
  }

  scan({ afterSeq, beforeSeq, limit, types, last }: Scan): RunEvent[] {
    const untilSeq = Math.min(beforeSeq, Number.MAX_SAFE_INTEGER);
    const parameters = [this.key, afterSeq, untilSeq, types ? JSON.stringify(types) : null, limit];
    const events = parsed<RunEvent>(this.#statements[last ? "last" : "first"].all(parameters));
    return last ? events.reverse() : events;
  }

  clockEvents(): EventOf<"clock">[] {
    return this.#rows(
      "SELECT body FROM events INDEXED BY clock_events WHERE run = ? AND type = 'clock' ORDER BY seq",
    );
  }

  notes(type?: Note["type"]): Note[] {
    return this.#rows(
      "SELECT body FROM notes WHERE run = ? AND type = coalesce(?, type) ORDER BY seq, rowid",
      type ?? null,
    );
  }

  /** The events after `afterSeq` and the notes from there on, in the order in which they were made. */
  *entriesAfter(afterSeq: number, types?: readonly string[]): Generator<RunEvent | Note> {
    const notes = this.#rows<Note>(
      "SELECT body FROM notes WHERE run = ? AND seq >= ? ORDER BY seq DESC, rowid DESC",
      afterSeq,
    );
    for (const event of allEvents(this, { afterSeq, beforeSeq: Infinity, types })) {
      while ((notes.at(-1)?.seq ?? Infinity) < event.seq) yield* notes.splice(-1);
      yield event;
    }
    yield* notes.reverse();
  }

  /** The board after event `seq`. */
  boardAt(seq: number): Board {
    const [stored] = this.#rows<Board>(
      "SELECT body FROM boards WHERE run = ? AND seq <= ? ORDER BY seq DESC LIMIT 1",
      seq,
    );
    let board = { ...EMPTY_BOARD, ...stored };
    for (const event of allEvents(this, { afterSeq: board.seq, beforeSeq: seq + 1 }))
      board = applyEvent(board, event);
    return board;
  }

  /** The last event up to an instant, among those from `firstSeq` to `lastSeq`, over which time only runs forward. */
  seqAt(timeMs: number, firstSeq: number, lastSeq: number): number {
    const sql = "SELECT max(seq) FROM boards WHERE run = ? AND seq BETWEEN ? AND ? AND time_ms <= ?";
    let seq = this.#value(sql, firstSeq, lastSeq, timeMs) ?? firstSeq;
    for (const event of allEvents(this, { afterSeq: seq, beforeSeq: lastSeq + 1 })) {
      if (Date.parse(event.time) > timeMs) break;
      seq = event.seq;
    }
    return seq;
  }

  /** Removes the events before the first checkpoint that has any before it. False if there is no such checkpoint. */
  dropOldest(): boolean {
    const seq = this.#value("SELECT min(seq) FROM boards WHERE run = ? AND seq > ?", this.firstSeq);
    if (seq === undefined) return false;
    inTransaction(this.#db, () => {
      // Faults and steps stay, since a restart needs them.
      for (const rows of [
        "events WHERE",
        "boards WHERE",
        "notes WHERE type IN ('lit', 'strays', 'silent', 'stand-down') AND",
      ]) {
        this.#db.prepare(`DELETE FROM ${rows} run = ? AND seq < ?`).run([this.key, seq]);
      }
    });
    return true;
  }

  get #statements(): ReturnType<typeof prepare> {
    this.#prepared ??= prepare(this.#db);
    return this.#prepared;
  }

  #value(sql: string, ...parameters: number[]): number | undefined {
    return firstValue<number>(this.#db, sql, this.key, ...parameters);
  }

  #rows<Body>(sql: string, ...parameters: (string | number | null)[]): Body[] {
    const statement = this.#db.prepare(sql).raw();
    return parsed(statement.all([this.key, ...parameters]));
  }
}
