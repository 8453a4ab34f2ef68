import { isDeepStrictEqual } from "node:util";
import { applyEvent, type Board } from "../../../shared/protocol/board.ts";
import type { RunEvent } from "../../../shared/protocol/events.ts";
import { RecentEvents } from "../../runs/journal/event-store.ts";
import { type Checkpoint, checkpointKey, eventsKey, KEPT_EVENTS, type StreamEntry } from "./redis-keys.ts";
import type { Send } from "./redis-link.ts";

const ENTRIES_PER_READ = 20;

/** An upload's events from `firstSeq` to `lastSeq`, as far as Redis has them. */
async function* pagesOf(
  send: Send,
  upload: string,
  firstSeq: number,
  lastSeq: number,
): AsyncGenerator<RunEvent[]> {
  for (let fromSeq = firstSeq; fromSeq <= lastSeq; ) {
    const entries = await send<StreamEntry[]>(
      "XRANGE",
      ...[eventsKey(upload), fromSeq, "+", "COUNT", ENTRIES_PER_READ],
    );
    const page = entries
      .flatMap(([, [, json]]): RunEvent[] => JSON.parse(json))
      .filter(({ seq }) => seq >= fromSeq && seq <= lastSeq);
    const last = page.at(-1);
    if (!last) return;
    yield page;
    fromSeq = last.seq + 1;
  }
}

/** A relay's copy of one run: its board, and its latest events without a gap. */
export class RunMirror {
  readonly header: Omit<Checkpoint, "board">;
  readonly store = new RecentEvents(KEPT_EVENTS);
  upload: string;
  board: Board;

  private constructor(upload: string, { board, ...header }: Checkpoint) {
    this.upload = upload;
    this.header = header;
    this.board = board;
  }

  /** A copy as of the upload's checkpoint. Undefined if Redis has lost that. */
  static async load(send: Send, upload: string): Promise<RunMirror | undefined> {
    const text = await send<string | null>("GET", checkpointKey(upload));
    if (text === null) return undefined;
    const mirror = new RunMirror(upload, JSON.parse(text));
    const { store, board } = mirror;
    for await (const page of pagesOf(send, upload, 1, board.seq)) {
      for (const event of page) {
        if (store.all.at(-1)?.seq !== event.seq - 1) store.clear();
        store.append([event]);
      }
    }
    if (store.all.at(-1)?.seq !== board.seq) store.clear();
    return mirror;
  }

  /**
   * Whether another upload is this same run going on, as after a restart of the server. One whose journal had
   * failed comes back with other events under the same numbers.
   */
  async continuesIn(send: Send, upload: string): Promise<boolean> {
    const text = await send<string | null>("GET", checkpointKey(upload));
    if (text === null || (JSON.parse(text) as Checkpoint).run !== this.header.run) return false;
    const { value } = await pagesOf(send, upload, this.board.seq, this.board.seq).next();
    return value !== undefined && isDeepStrictEqual(value[0], this.store.all.at(-1));
  }

  /** Takes the events up to `lastSeq`, and stops short where Redis lacks one. */
  async follow(send: Send, lastSeq: number, taken: (events: readonly RunEvent[]) => void): Promise<void> {
    for await (const page of pagesOf(send, this.upload, this.board.seq + 1, lastSeq)) {
      const events = page.filter(({ seq }, index) => seq === this.board.seq + 1 + index);
      this.store.append(events);
      this.board = events.reduce(applyEvent, this.board);
      taken(events);
      if (events.length < page.length) return;
    }
  }

  /** Whether the event after the last is gone for good, rather than yet to be sent again. */
  async hasLostItsPlace(send: Send): Promise<boolean> {
    const { value } = await pagesOf(send, this.upload, this.board.seq + 1, Infinity).next();
    return value !== undefined && value[0].seq > this.board.seq + 1;
  }
}
