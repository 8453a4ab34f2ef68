import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { InputError, messageOf } from "../../../shared/errors/input-error.ts";

export type Db = Database.Database;

/** SQLite's `user_version`. A change to the tables or to the JSON in them raises it, and adds a migration. */
const JOURNAL_VERSION = 1;
export const JOURNAL_FILE = "journal.sqlite";
/** SQLite's `application_id`: "Loop" in ASCII. */
const APPLICATION_ID = 0x4c6f6f70;
/** A longer write-ahead log is cut back to this when it begins anew. */
export const WAL_LIMIT_BYTES = 4 * 1024 * 1024;
/** A commit survives the process being killed without waiting for the disk, which switching cannot afford. */
export const WAL_SETTINGS = `PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = ${WAL_LIMIT_BYTES}`;
/** The smallest write: it changes nothing. */
export const REWRITE_FIRST_PAGE = `PRAGMA user_version = ${JOURNAL_VERSION}`;

const TABLES = `
  CREATE TABLE runs (key INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, time_ms REAL NOT NULL, body TEXT NOT NULL);
  CREATE TABLE events (run INTEGER NOT NULL, seq INTEGER NOT NULL, type TEXT NOT NULL, body TEXT NOT NULL,
    PRIMARY KEY (run, seq)) WITHOUT ROWID;
  CREATE TABLE boards (run INTEGER NOT NULL, seq INTEGER NOT NULL, time_ms REAL NOT NULL, body TEXT NOT NULL,
    PRIMARY KEY (run, seq));
  CREATE TABLE notes (run INTEGER NOT NULL, seq INTEGER NOT NULL, time_ms REAL NOT NULL, type TEXT NOT NULL,
    body TEXT NOT NULL);
  CREATE TABLE claims (kind TEXT NOT NULL, id TEXT NOT NULL, kept_off INTEGER NOT NULL);
  CREATE INDEX notes_in_order ON notes (run, seq);
  CREATE INDEX clock_events ON events (run, seq) WHERE type = 'clock';
  PRAGMA application_id = ${APPLICATION_ID};
  PRAGMA user_version = ${JOURNAL_VERSION};
`;

/** The first column of a query's first row. */
export function firstValue<Value>(
  db: Db,
  sql: string,
  ...parameters: (string | number)[]
): Value | undefined {
  return (db.prepare(sql).raw().all(parameters) as [Value | null][])[0]?.[0] ?? undefined;
}

export function inTransaction(db: Db, work: () => void): void {
  db.exec("BEGIN IMMEDIATE");
  try {
    work();
    db.exec("COMMIT");
  } catch (error) {
    // SQLite has rolled back by itself after some errors, a full disk among them.
    if (db.inTransaction) db.exec("ROLLBACK");
    throw error;
  }
}

function codeOf(error: unknown): string {
  return String((error as { code?: unknown }).code);
}

/** False for a new, empty file. Throws an InputError for one that this version must leave alone. */
function isJournal(db: Db, file: string): boolean {
  let tables: number | undefined;
  try {
    tables = firstValue<number>(db, "SELECT count(*) FROM sqlite_schema");
  } catch (error) {
    if (!/NOTADB|CORRUPT/.test(codeOf(error))) throw error;
    throw new InputError(
      `${file} is damaged, or is no journal (${messageOf(error)}). Move it away, or use another folder.`,
    );
  }
  if (tables === 0) return false;
  if (firstValue(db, "PRAGMA application_id") !== APPLICATION_ID) {
    throw new InputError(`${file} is another program's database. Use another folder.`);
  }
  const version = firstValue<number>(db, "PRAGMA user_version") ?? 0;
  if (version > JOURNAL_VERSION) {
    throw new InputError(
      `${file} has format ${version}, and this Loopkeeper reads up to ${JOURNAL_VERSION}. Upgrade it.`,
    );
  }
  return true;
}

/** Opens a journal that exists. A server may be writing to it. */
export function openToRead(folder: string): Db {
  const file = join(folder, JOURNAL_FILE);
  const none = new InputError(`${folder} holds no journal. Give the folder that serve named as it started.`);
  if (!existsSync(file)) throw none;
  try {
    const db = new Database(file);
    db.exec("PRAGMA busy_timeout = 2000");
    if (isJournal(db, file)) return db;
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${file} cannot be read: ${messageOf(error)}`);
  }
  throw none;
}

/** A lock that the system lifts when the process ends, however it ends. Returns a way to lift it sooner. */
function lock(folder: string): () => void {
  const db = new Database(join(folder, "lock"));
  try {
    db.exec("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE");
  } catch (error) {
    if (!/BUSY/.test(codeOf(error))) throw error;
    throw new InputError(`Another Loopkeeper is recording in ${folder}. Stop it, or choose another --data.`);
  }
  return () => {
    db.exec("ROLLBACK");
    db.close();
  };
}

/** Opens or makes a journal, as its only writer. A folder that cannot be written gives a plain Error. */
export function openToWrite(folder: string): { db: Db; unlock(): void } {
  mkdirSync(folder, { recursive: true });
  const unlock = lock(folder);
  const file = join(folder, JOURNAL_FILE);
  try {
    const db = new Database(file);
    const exists = isJournal(db, file);
    db.exec("PRAGMA busy_timeout = 2000; PRAGMA journal_mode = WAL");
    db.exec(`${WAL_SETTINGS}; PRAGMA busy_timeout = 0`);
    // Also for a journal that exists, so that a full disk shows now and not in the middle of starting.
    inTransaction(db, () => db.exec(exists ? REWRITE_FIRST_PAGE : TABLES));
    return { db, unlock };
  } catch (error) {
    unlock();
    throw error;
  }
}

export function openInMemory(): Db {
  const db = new Database(":memory:");
  db.exec(TABLES);
  return db;
}
