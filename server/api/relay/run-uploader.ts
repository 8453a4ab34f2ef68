import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Board } from "../../../shared/protocol/board.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { EventStore } from "../../runs/journal/event-store.ts";
import type { FeedState } from "../../runs/publishing/feed.ts";
import { type Checkpoint, checkpointKey, eventsKey, KEPT_EVENTS, type StreamEntry } from "./redis-keys.ts";
import type { Send } from "./redis-link.ts";

/** A backfill goes in pieces of about a millisecond's work, and rests after each. */
const PAGE = 250;
const REST_MS = 4;
const EVENTS_PER_CHECKPOINT = 10_000;
/** Redis drops an upload that nobody has written for this long, such as a replaced run's. */
const EXPIRY_MS = 60 * SECOND_MS;

/** Copies one run from its journal to Redis. It remembers only how far it has come, however far behind that is. */
export class RunUploader {
  readonly id = randomUUID();
  /** After the last event that is to be copied. */
  board: Board;
  readonly #header: Omit<Checkpoint, "board">;
  readonly #store: EventStore;
  /** Undefined when Redis must be asked. */
  #sentSeq: number | undefined;
  #checkpointSeq = -Infinity;

  constructor({ run, scene, source, store, board }: FeedState) {
    this.#header = { run, scene, source };
    this.#store = store;
    this.board = board;
  }

  /** After a break, Redis may hold all that was sent, an older part of it, or nothing. */
  forgetProgress(): void {
    this.#sentSeq = undefined;
    this.#checkpointSeq = -Infinity;
  }

  /** Sends the next page. True if Redis then has all that a relay needs to reach `board`. */
  async advance(send: Send, board: Board): Promise<boolean> {
    const [events, checkpoint] = [eventsKey(this.id), checkpointKey(this.id)];
    const [hasEvents, hasCheckpoint] = await Promise.all(
      [events, checkpoint].map((key) => send("PEXPIRE", key, EXPIRY_MS)),
    );
    if (!hasCheckpoint) this.#checkpointSeq = -Infinity;
    if (!hasEvents || this.#sentSeq === undefined) {
      const [last] = await send<StreamEntry[]>("XREVRANGE", events, "+", "-", "COUNT", 1);
      this.#sentSeq = Math.max(Number.parseInt(last?.[0] ?? "0", 10), board.seq - KEPT_EVENTS);
    }
    const afterSeq = this.#sentSeq;
    const page =
      afterSeq < board.seq ? this.#store.scan({ afterSeq, beforeSeq: board.seq + 1, limit: PAGE }) : [];
    const lastSeq = page.at(-1)?.seq ?? board.seq;
    // Where the journal has a gap, a relay can only start again from beyond it.
    if (lastSeq - afterSeq !== page.length) this.#checkpointSeq = -Infinity;
    if (page.length > 0) {
      const options = [...(hasEvents ? ["NOMKSTREAM"] : []), "MINID", Math.max(0, lastSeq - KEPT_EVENTS)];
      const [added] = await Promise.all([
        send("XADD", events, ...options, `${lastSeq}-0`, "events", JSON.stringify(page)),
        send("PEXPIRE", events, EXPIRY_MS),
      ]);
      if (!added) return false;
    }
    this.#sentSeq = lastSeq;
    if (lastSeq < board.seq) return sleep(REST_MS, false);
    if (board.seq - this.#checkpointSeq >= EVENTS_PER_CHECKPOINT) {
      const text = JSON.stringify({ ...this.#header, board } satisfies Checkpoint);
      await send("SET", checkpoint, text, "PX", EXPIRY_MS);
      this.#checkpointSeq = board.seq;
    }
    return true;
  }
}
