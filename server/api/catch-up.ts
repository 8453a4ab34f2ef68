import { z } from "zod";
import type { RunEvent } from "../../shared/protocol/events.ts";
import { PROTOCOL_VERSION } from "../../shared/protocol/version.ts";
import type { Resume, Snapshot } from "../../shared/protocol/viewer.ts";
import type { Feed } from "../engine/feed.ts";

const PAGE = 500;

export const resumeSchema = z.object({
  run: z.string().max(100).optional(),
  since: z.int().min(0).optional(),
});

export interface Viewer {
  snapshot(snapshot: Snapshot): void;
  /** Sends a page of past events, and calls `sent` when the connection is ready for more. */
  page(events: readonly RunEvent[], sent: () => void): void;
  /** From this moment on, it must be given every event of the feed. */
  goLive(): void;
  disconnect(): void;
}

function canResume(feed: Feed, { run, since }: Resume): boolean {
  if (since === undefined || (run !== undefined && run !== feed.run) || since > feed.board.seq) return false;
  return since === feed.board.seq || feed.eventsAfter(since, 1)[0]?.seq === since + 1;
}

/**
 * Brings a new viewer up to date: a snapshot, then the events that it missed (or, if it cannot resume, the
 * last `history` ones) at the pace at which it reads them.
 */
export function catchUp(feed: Feed, viewer: Viewer, resume: Resume, history: number): void {
  const { run, scene, board, frame } = feed;
  const resumed = canResume(feed, resume);
  viewer.snapshot({
    type: "snapshot",
    protocol: PROTOCOL_VERSION,
    run,
    scene,
    source: {},
    user: { name: null, role: "instructor" },
    may: ["clock"],
    board,
    frame,
    resumed,
  });

  function sendAfter(since: number, mayHaveGap: boolean): void {
    if (since >= feed.board.seq) {
      viewer.goLive();
      return;
    }
    const events = feed.eventsAfter(since, PAGE);
    const last = events.at(-1);
    if (last && (mayHaveGap || events[0]?.seq === since + 1))
      viewer.page(events, () => sendAfter(last.seq, false));
    else if (mayHaveGap) viewer.goLive();
    // It reads more slowly than old events are discarded. Its next snapshot will say that it has lost some.
    else viewer.disconnect();
  }
  sendAfter(resumed ? (resume.since ?? 0) : Math.max(0, board.seq - history), !resumed);
}
