import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { InputError } from "../../../shared/errors/input-error.ts";
import { unknownName } from "../../../shared/errors/nearest.ts";
import type { RecordedRun } from "../../../shared/protocol/requests.ts";
import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";
import { isoTime } from "../../../shared/time/units.ts";
import { SYSTEM_TIME } from "../../simulation/kernel/clock.ts";
import { Checkpointer } from "./checkpointer.ts";
import {
  type Db,
  firstValue,
  inTransaction,
  JOURNAL_FILE,
  openInMemory,
  openToRead,
  openToWrite,
} from "./database.ts";
import { RunJournal, type RunRecord } from "./run-journal.ts";

export type NewRun = Omit<RunRecord, "id" | "origin" | "created" | "branchedFrom"> &
  Partial<Pick<RunRecord, "origin" | "branchedFrom">>;

/** A device that an outside adapter has had. */
export interface Claim {
  readonly kind: DeviceKind;
  readonly id: string;
  /** An operator has muted, inhibited or covered it. */
  readonly keptOff: boolean;
}

/** Retention removes at most this many checkpoints' worth of events at a time, so that it never holds switching up. */
const DROPS_AT_A_TIME = 4;

/** The runs in one folder, in one SQLite file. */
export class Journal {
  readonly folder: string | undefined;
  readonly checkpoints = new Checkpointer();
  #db: Db;
  #unlock: (() => void) | undefined;
  #runs = new Map<number, RunJournal>();

  private constructor(db: Db, folder?: string, unlock?: () => void) {
    this.#db = db;
    this.folder = folder;
    this.#unlock = unlock;
  }

  static toRead(folder: string): Journal {
    return new Journal(openToRead(folder), folder);
  }

  /** Throws an InputError if the folder is taken or holds something else, and any other error if it cannot be written. */
  static toWrite(folder: string): Journal {
    const { db, unlock } = openToWrite(folder);
    return new Journal(db, folder, unlock);
  }

  static inMemory(): Journal {
    return new Journal(openInMemory());
  }

  /** Oldest first. */
  get runs(): RunJournal[] {
    const keys = this.#db.prepare("SELECT key FROM runs ORDER BY key").raw().all() as [number][];
    const runOf = (key: number): RunJournal =>
      this.#runs.get(key) ??
      new RunJournal(
        this.#db,
        this.checkpoints,
        key,
        firstValue(this.#db, "SELECT body FROM runs WHERE key = ?", key) ?? "",
      );
    this.#runs = new Map(keys.map(([key]) => [key, runOf(key)]));
    return [...this.#runs.values()];
  }

  get claims(): Claim[] {
    const select = this.#db.prepare("SELECT kind, id, kept_off FROM claims").raw();
    const rows = select.all() as [DeviceKind, string, number][];
    return rows.map(([kind, id, keptOff]) => ({ kind, id, keptOff: keptOff === 1 }));
  }

  set claims(claims: readonly Claim[]) {
    this.checkpoints.requireIdle();
    inTransaction(this.#db, () => {
      this.#db.exec("DELETE FROM claims");
      const insert = this.#db.prepare("INSERT INTO claims VALUES (?, ?, ?)");
      for (const { kind, id, keptOff } of claims) insert.run([kind, id, Number(keptOff)]);
    });
  }

  get listing(): RecordedRun[] {
    return this.runs.map(
      ({ record: { id, scene, scenario, created, startMs, branchedFrom }, timeMs, lastSeq }) => ({
        id,
        config: scene.name,
        scenario: scenario?.name ?? null,
        created,
        startMs,
        endMs: timeMs,
        events: lastSeq,
        branchedFrom,
      }),
    );
  }

  /** By its id or the first characters of it. Without one, the latest. */
  run(id?: string): RunJournal {
    const { runs } = this;
    const matching = runs.filter(({ record }) => record.id.startsWith(id ?? ""));
    const run = matching.at(-1);
    if (run && (id === undefined || matching.length === 1)) return run;
    if (id === undefined) throw new InputError("The journal holds no run.");
    if (run)
      throw new InputError(`${matching.length} runs begin with ${JSON.stringify(id)}. Give more of the id.`);
    const ids = runs.map(({ record }) => record.id);
    throw new InputError(unknownName("run", id, ids));
  }

  create(run: NewRun, timeMs = run.startMs): RunJournal {
    this.#becomeWriter();
    const id = randomUUID();
    const record: RunRecord = {
      ...run,
      id,
      origin: run.origin ?? id,
      created: isoTime(SYSTEM_TIME.utcMs()),
      branchedFrom: run.branchedFrom ?? null,
    };
    this.#db
      .prepare("INSERT INTO runs (id, time_ms, body) VALUES (?, ?, ?)")
      .run([id, timeMs, JSON.stringify(record)]);
    return this.run(id);
  }

  /** Stores another scene for a run, which must leave its events true. */
  amend({ key, record }: RunJournal, scene: RunRecord["scene"]): RunJournal {
    this.#db
      .prepare("UPDATE runs SET body = ? WHERE key = ?")
      .run([JSON.stringify({ ...record, scene }), key]);
    this.#runs.delete(key);
    return this.run(record.id);
  }

  /** A new run whose past is that of `parent` up to event `seq` and the instant `timeMs`. The scenario's own actions are left out of it. */
  branch(parent: RunJournal, seq: number, timeMs: number, origin?: string): RunJournal {
    this.#becomeWriter();
    let id = "";
    inTransaction(this.#db, () => {
      const branchedFrom = { run: parent.record.id, timeMs };
      const { key, record } = this.create({ ...parent.record, origin, trainee: true, branchedFrom }, timeMs);
      const copy = (table: string, columns: string, condition: string, ...more: number[]): unknown =>
        this.#db
          .prepare(`INSERT INTO ${table} SELECT ?1, ${columns} FROM ${table} WHERE run = ?2 AND ${condition}`)
          .run([key, parent.key, seq, ...more]);
      copy("events", "seq, type, body", "seq <= ?3");
      copy("boards", "seq, time_ms, body", "seq <= ?3");
      // Time is compared as events spell it: to the millisecond.
      copy(
        "notes",
        "seq, time_ms, type, body",
        "(seq < ?3 OR seq = ?3 AND round(time_ms) <= ?4) ORDER BY seq, rowid",
        timeMs,
      );
      id = record.id;
    });
    return this.run(id);
  }

  /** Brings the journal back towards `maxBytes`: the oldest run goes first, from its start, and `current` last. */
  retain(maxBytes: number, current: RunJournal): void {
    if (this.checkpoints.busy) return;
    const pragma = (name: string): number => firstValue<number>(this.#db, `PRAGMA ${name}`) ?? 0;
    for (let drops = 0; drops < DROPS_AT_A_TIME; drops++) {
      if ((pragma("page_count") - pragma("freelist_count")) * pragma("page_size") <= maxBytes) return;
      const oldest = this.runs.find(({ key }) => key !== current.key) ?? current;
      if (oldest.dropOldest()) continue;
      if (oldest === current) return;
      inTransaction(this.#db, () => {
        for (const table of ["events", "boards", "notes"])
          this.#db.prepare(`DELETE FROM ${table} WHERE run = ?`).run([oldest.key]);
        this.#db.prepare("DELETE FROM runs WHERE key = ?").run([oldest.key]);
      });
    }
  }

  /** From now until `checkpoints.stop()`, no write waits for the disk. Writers must heed `checkpoints`. */
  checkpointInBackground(): void {
    if (this.folder !== undefined) this.checkpoints.start(this.#db, join(this.folder, JOURNAL_FILE));
  }

  close(): void {
    try {
      // Leaves one file, which can be copied, and read from a folder that cannot be written.
      if (this.#unlock) this.#db.exec("PRAGMA journal_mode = DELETE");
    } catch {
      // Someone is reading it, or the disk is full. The log beside it then stays, and nothing is lost.
    }
    this.#db.close();
    this.#unlock?.();
  }

  #becomeWriter(): void {
    this.checkpoints.requireIdle();
    if (this.folder === undefined || this.#unlock) return;
    ({ db: this.#db, unlock: this.#unlock } = openToWrite(this.folder));
    this.#runs.clear();
  }
}
