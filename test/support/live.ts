import { vi } from "vitest";
import { Journal } from "../../server/runs/journal/journal.ts";
import type { RunJournal } from "../../server/runs/journal/run-journal.ts";
import { type LiveOptions, LiveRun } from "../../server/runs/live/live-run.ts";
import { Feed } from "../../server/runs/publishing/feed.ts";
import { attachBuiltIns } from "../../server/runs/rehearsal/in-memory-adapters.ts";
import type { ClockRequest } from "../../shared/protocol/clock-request.ts";
import type { RunEvent } from "../../shared/protocol/events.ts";
import type { Scene } from "../../shared/protocol/scene.ts";

/** Lets fake timers run until a promise of the live run has settled. */
export async function finished<Result>(promise: Promise<Result>) {
  let settled = false;
  const settle = () => {
    settled = true;
  };
  promise.then(settle, settle);
  for (let step = 0; step < 10_000 && !settled; step++) await vi.advanceTimersByTimeAsync(1);
  return promise;
}

export function freeRun(scene: Scene, startMs: number, journal = Journal.inMemory()) {
  return journal.create({ scene, scenario: null, trainee: false, seed: 1, startMs });
}

/** A live run under fake timers, with simulated adapters on in-memory links. */
export async function live(journal: RunJournal, options: LiveOptions, paused = false) {
  const feed = new Feed();
  const run = new LiveRun(journal, feed, options);
  const events: RunEvent[] = [];
  feed.events$.subscribe((batch) => events.push(...batch));
  attachBuiltIns(run.simulation);
  await finished(run.start({ paused, locked: false }));
  return { run, feed, events, ask: (request: ClockRequest) => finished(run.clock(request)) };
}
