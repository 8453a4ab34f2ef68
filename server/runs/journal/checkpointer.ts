import { closeSync, fstatSync, fsync, openSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import AsyncDatabase from "libsql/promise";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { type Db, REWRITE_FIRST_PAGE, WAL_LIMIT_BYTES, WAL_SETTINGS } from "./database.ts";

/** How long writers wait for a checkpoint. It is shorter than the silence after which a console turns grey. */
const PATIENCE_MS = SECOND_MS;

/** What a writer must know of the checkpoints of its journal. */
export interface Checkpoints {
  /** Set while writers should wait. It resolves when the checkpoint has ended, or has taken too long. */
  readonly underWay: Promise<void> | undefined;
  /** A checkpoint has the file, for however long. */
  readonly busy: boolean;
  /** Throws while it is busy, like any other write that cannot be made. */
  requireIdle(): void;
  /** Resolves when it is no longer busy. */
  idle(): Promise<void>;
}

/**
 * Keeps a served journal's write-ahead log short, without the main thread ever waiting for the disk.
 *
 * With `synchronous = NORMAL`, SQLite syncs in a checkpoint, and in the first commit after a complete one, which
 * begins the log anew. Without those syncs a power cut could damage the file. So a second connection does both, on
 * libsql's own threads, and the main connection must not write in between.
 */
export class Checkpointer implements Checkpoints {
  underWay: Promise<void> | undefined;
  #checkpoint: Promise<void> | undefined;
  #watching: { readonly stopper: AbortController; readonly ended: Promise<void> } | undefined;

  /** Takes the checkpoints of `file` over from `db`, unless it has them already. */
  start(db: Db, file: string): void {
    if (this.#watching) return;
    const wal = openSync(`${file}-wal`, "r+");
    const stopper = new AbortController();
    db.exec("PRAGMA wal_autocheckpoint = 0");
    this.#watching = { stopper, ended: this.#watch(new AsyncDatabase(file, {}), wal, stopper.signal) };
  }

  async stop(): Promise<void> {
    this.#watching?.stopper.abort();
    await this.#watching?.ended;
    this.#watching = undefined;
  }

  get busy(): boolean {
    return this.#checkpoint !== undefined;
  }

  requireIdle(): void {
    if (this.busy) throw new Error(`the disk has not answered for ${PATIENCE_MS / SECOND_MS} s`);
  }

  async idle(): Promise<void> {
    await this.#checkpoint;
    await this.underWay;
  }

  async #watch(helper: AsyncDatabase, wal: number, signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      try {
        await sleep(SECOND_MS, undefined, { signal, ref: false });
        await helper.exec(WAL_SETTINGS);
        if (fstatSync(wal).size <= WAL_LIMIT_BYTES) continue;
        // The bulk of the waiting is done here, while commits go on.
        await promisify(fsync)(wal);
        await this.#checkpointWith(helper);
      } catch {
        // It is tried again. A disk that stays full or broken fails the commits too, and they raise the alarm.
      }
    }
    helper.close();
    // SQLite holds no lock on the log, which closing a second descriptor of it would lift.
    closeSync(wal);
  }

  async #checkpointWith(helper: AsyncDatabase): Promise<void> {
    const work: Promise<void> = helper.exec(`PRAGMA wal_checkpoint(PASSIVE); ${REWRITE_FIRST_PAGE}`);
    this.#checkpoint = work
      .catch(() => {})
      .then(() => {
        this.#checkpoint = undefined;
      });
    this.underWay = Promise.race([this.#checkpoint, sleep(PATIENCE_MS, undefined, { ref: false })]).then(
      () => {
        this.underWay = undefined;
      },
    );
    await this.#checkpoint;
  }
}
