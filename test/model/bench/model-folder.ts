import { openInMemory } from "../../../server/runs/journal/database.ts";
import { type DurableRecord, recordInMemory } from "../../../server/runs/journal/durable-record.ts";
import { Journal } from "../../../server/runs/journal/journal.ts";

/** On a `full` disk the record can still be written, into the room that it has reserved. */
export type DiskState = "sound" | "full" | "broken";

export const RECORD_WRITE_MS = 2;

// Opening a database and preparing its statements would take most of a sequence's time, so all share one.
const db = openInMemory();
const statements = new Map<string, unknown>();
const tables = db.prepare("SELECT name FROM sqlite_schema WHERE type = 'table'").raw().all().flat();
const EMPTY_TABLES = tables.map((table) => `DELETE FROM ${table};`).join(" ");
// All that has not been synced is one open transaction. The journal's own are left out: they fail whole or not at all.
const JOURNALS_OWN = ["BEGIN IMMEDIATE", "COMMIT"];
db.exec("BEGIN");

/** A server's new `--data` folder, on a disk that can fill up and lose power. It replaces the one before it. */
export class ModelFolder {
  disk: DiskState = "sound";
  readonly #record = recordInMemory();

  constructor() {
    db.exec(`${EMPTY_TABLES} COMMIT; BEGIN`);
  }

  openJournal(): Journal {
    const refuseIfFull = () => {
      if (this.disk !== "sound") throw new Error("database or disk is full");
    };
    return Reflect.construct(Journal, [
      {
        exec(sql: string) {
          refuseIfFull();
          if (!JOURNALS_OWN.includes(sql)) db.exec(sql);
        },
        prepare(sql: string) {
          if (/^(INSERT INTO runs|UPDATE runs SET body)/.test(sql)) refuseIfFull();
          if (!statements.has(sql)) statements.set(sql, db.prepare(sql));
          return statements.get(sql);
        },
      },
    ]);
  }

  /** A write takes time, and one that is under way dies with its server. */
  openRecord(): DurableRecord {
    return {
      read: () => this.#record.read(),
      write: async (value) => {
        const snapshot = structuredClone(value);
        await new Promise((resolve) => setTimeout(resolve, RECORD_WRITE_MS));
        if (this.disk === "broken") throw new Error("input/output error");
        await this.#record.write(snapshot);
      },
    };
  }

  sync() {
    db.exec("COMMIT; BEGIN");
  }

  /** The journal loses all that was written since the last `sync`. */
  cutPower() {
    db.exec("ROLLBACK; BEGIN");
  }
}
