import fc from "fast-check";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { loadConfig, sceneFrom } from "../../../server/input/configs/load-config.ts";
import { LiveRun } from "../../../server/runs/live/live-run.ts";
import { Feed } from "../../../server/runs/publishing/feed.ts";
import { attachBuiltIns } from "../../../server/runs/rehearsal/in-memory-adapters.ts";
import type { ClockRequest } from "../../../shared/protocol/clock-request.ts";
import type { RunEvent } from "../../../shared/protocol/events.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { anyDesign, anyStartMs, EPOCH_MS, headless, only } from "../../support/headless.ts";
import { finished, freeRun, live as liveRun } from "../../support/live.ts";

beforeEach(() => void vi.useFakeTimers({ now: Date.UTC(2031, 5, 1) }));
afterEach(() => void vi.useRealTimers());

const live = (scene: Scene, startMs: number, rate: number, paused = false) =>
  liveRun(freeRun(scene, startMs), { rate }, paused);

it("gives the handovers of a headless run at any rate, through any changes of rate and pauses", async () => {
  const anyChange = fc.oneof(
    fc.constantFrom(1, 60, 3600, 50_000, 100_000).map((rate): ClockRequest => ({ action: "rate", rate })),
    fc.constantFrom<ClockRequest>({ action: "pause" }, { action: "resume" }, { action: "skip", leadS: 10 }),
  );
  const anyTickS = fc.constantFrom(0.1, 1, 600, 86_400);
  await fc.assert(
    fc.asyncProperty(
      anyDesign,
      anyStartMs,
      anyTickS,
      fc.array(anyChange, { maxLength: 5 }),
      async (constellation, startMs, tickS, changes) => {
        const { feed, events, ask } = await live(sceneFrom({ constellation, tickS }), startMs, 100_000);
        await vi.advanceTimersByTimeAsync(500);
        for (const change of changes) {
          await ask(change);
          await vi.advanceTimersByTimeAsync(130);
        }
        await ask({ action: "pause" });
        const reference = headless(sceneFrom({ constellation, tickS: 86_400 }), startMs);
        reference.simulation.runUntil(feed.frame.timeMs);
        const handovers = (list: RunEvent[]) => only(list, "handover").map(({ seq, ...event }) => event);
        expect(handovers(events).length).toBeGreaterThan(0);
        expect(handovers(events)).toEqual(handovers(reference.events));
        vi.clearAllTimers();
      },
    ),
    { numRuns: 20 },
  );
});

it("steps one tick, and skips to just before the next handover and then onto it", async () => {
  const { ask, events } = await live(loadConfig("n4"), EPOCH_MS, 1, true);
  expect(await ask({ action: "step" })).toMatchObject({ time: "2026-01-01T00:00:01.000Z", paused: true });
  expect(await ask({ action: "skip", leadS: 10 })).toMatchObject({ time: "2026-01-01T00:59:40.170Z" });
  expect(only(events, "handover")).toEqual([]);
  expect(await ask({ action: "skip", leadS: 10 })).toMatchObject({ time: "2026-01-01T00:59:50.170Z" });
  expect(only(events, "handover").map(({ loop }) => loop)).toEqual(["L3", "L4"]);
});

it("follows UTC while locked, also when the machine's time is set, and refuses other changes", async () => {
  const { feed, ask } = await live(loadConfig("n4"), EPOCH_MS, 600);
  expect(await ask({ action: "lock" })).toMatchObject({ rate: 1, paused: false, locked: true });
  await expect(ask({ action: "pause" })).rejects.toThrow("locked to UTC");
  for (const shiftMs of [0, 300, -300, 3_600_000, -7_200_000]) {
    vi.setSystemTime(Date.now() + shiftMs);
    await vi.advanceTimersByTimeAsync(3000);
    expect(Math.abs(feed.frame.timeMs - Date.now())).toBeLessThanOrEqual(100);
    expect(feed.board.occupancy.map(({ state }) => state)).toEqual(["lit", "lit", "lit", "lit"]);
  }
  await ask({ action: "unlock" });
  expect(await ask({ action: "pause" })).toMatchObject({ paused: true, locked: false });
});

it("keeps a resume that comes while the run is still starting", async () => {
  const feed = new Feed();
  const run = new LiveRun(freeRun(loadConfig("n4"), EPOCH_MS), feed, { rate: 1 });
  attachBuiltIns(run.simulation);
  await finished(Promise.all([run.start({ paused: true, locked: false }), run.clock({ action: "resume" })]));
  await vi.advanceTimersByTimeAsync(2000);
  expect(feed.board.clock.paused).toBe(false);
  expect(feed.frame.timeMs - EPOCH_MS).toBeGreaterThan(1800);
});

it("runs no debt of time up when an adapter is slower than the rate", async () => {
  const { run, feed, ask } = await liveRun(freeRun(loadConfig("n4"), EPOCH_MS), {
    rate: 1000,
    lockstep: { devices: ["S2"], timeoutS: 5 },
  });
  await vi.advanceTimersByTimeAsync(60_000);
  expect(feed.board.alarms).toMatchObject([
    { id: "lockstep-stuck/S2", message: expect.stringContaining("has had no outside adapter") },
  ]);
  await ask({ action: "pause" });
  expect(feed.frame.timeMs).toBe(EPOCH_MS);
  expect(run.simulation.clock.now()).toBe(EPOCH_MS);
});

it("says so when it samples fewer than all ticks", async () => {
  const { feed, ask } = await live(loadConfig("n4"), EPOCH_MS, 100_000);
  await vi.advanceTimersByTimeAsync(200);
  expect(feed.frame.ticksPerSample).toBe(100);
  await ask({ action: "rate", rate: 60 });
  await vi.advanceTimersByTimeAsync(200);
  expect(feed.frame.ticksPerSample).toBe(1);
});
