import { z } from "zod";
import type { RunEvent } from "../../../shared/protocol/events.ts";
import { orbitsForClients } from "../../../shared/protocol/orbits-for-clients.ts";
import { PROTOCOL_VERSION } from "../../../shared/protocol/version.ts";
import type { Resume, Snapshot } from "../../../shared/protocol/viewer.ts";
import type { Feed } from "../../runs/publishing/feed.ts";
import { type Caller, HttpError } from "../access/access-control.ts";
import type { Logger } from "../monitoring/logger.ts";
import type { Client } from "../requests/fair-queue.ts";
import type { RequestRouter } from "../requests/request-router.ts";

const PAGE = 500;

export const resumeSchema = z.object({
  run: z.string().max(100).optional(),
  since: z.int().min(0).optional(),
});

export interface Viewer extends Client {
  readonly caller: Caller;
  snapshot(snapshot: Snapshot): void;
  /** Sends a page of past events, and calls `sent` when the connection is ready for more. */
  page(events: readonly RunEvent[], sent: () => void): void;
  /** While it is live, it must be given every event of the feed. */
  setLive(live: boolean): void;
  disconnect(): void;
}

export interface ViewerDependencies {
  readonly feed: Feed;
  readonly router: RequestRouter;
  readonly logger: Logger;
}

function canResume(feed: Feed, { run, since }: Resume): boolean {
  if (since === undefined || (run !== undefined && run !== feed.run) || since > feed.board.seq) return false;
  return since === feed.board.seq || feed.eventsAfter(since, 1)[0]?.seq === since + 1;
}

/**
 * Brings a new viewer up to date: a snapshot, then the events that it missed (or, if it cannot resume, the
 * last `history` ones) at the pace at which it reads them. It starts over whenever the run is replaced.
 * Returns what to call when the viewer has gone.
 */
export function catchUp(
  { feed, router, logger }: ViewerDependencies,
  viewer: Viewer,
  resume: Resume,
  history: number,
): () => void {
  let attempt = 0;

  function inTurn(work: () => unknown): void {
    router.queue.take(viewer, work).catch((error) => {
      if (!(error instanceof HttpError))
        logger.error({ err: error }, "A viewer could not be brought up to date.");
      viewer.disconnect();
    });
  }

  function sendAfter(since: number, mayHaveGap: boolean, ownAttempt: number): void {
    if (ownAttempt !== attempt) return;
    if (since >= feed.board.seq) viewer.setLive(true);
    else inTurn(() => ownAttempt === attempt && sendPage(since, mayHaveGap, ownAttempt));
  }

  function sendPage(since: number, mayHaveGap: boolean, ownAttempt: number): void {
    const events = feed.eventsAfter(since, PAGE);
    const last = events.at(-1);
    const whole = events[0]?.seq === since + 1;
    if (!last || !(mayHaveGap || whole)) {
      if (mayHaveGap) viewer.setLive(true);
      // It reads more slowly than old events are discarded. Its next snapshot will say that it has lost some.
      else viewer.disconnect();
    } else if (last.seq < feed.board.seq) {
      viewer.page(events, () => sendAfter(last.seq, false, ownAttempt));
    } else {
      // Waiting for this page to go would leave a viewer of a busy run one page behind for ever.
      viewer.page(events, () => {});
      viewer.setLive(true);
    }
  }

  function begin(from: Resume): void {
    const { run, scene, source, board, frame } = feed;
    const { name, role } = viewer.caller;
    const resumed = canResume(feed, from);
    const may = router.allowedRequests(viewer.caller);
    viewer.setLive(false);
    viewer.snapshot({
      type: "snapshot",
      protocol: PROTOCOL_VERSION,
      run,
      scene: { ...scene, orbits: orbitsForClients(feed, frame.timeMs) },
      source,
      user: { name, role },
      may,
      board,
      frame,
      resumed,
    });
    sendAfter(resumed ? (from.since ?? 0) : Math.max(0, board.seq - history), !resumed, ++attempt);
  }

  begin(resume);
  const resets = feed.resets$.subscribe(() => begin({}));
  return () => {
    attempt++;
    resets.unsubscribe();
  };
}
