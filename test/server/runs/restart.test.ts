import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { loadConfig } from "../../../server/input/configs/load-config.ts";
import { loadScenario } from "../../../server/input/scenario-files/load-scenario.ts";
import type { Scenario } from "../../../server/input/scenario-files/scenario.ts";
import { Journal } from "../../../server/runs/journal/journal.ts";
import { newRunOf } from "../../../server/runs/journal/pick-run.ts";
import { Feed } from "../../../server/runs/publishing/feed.ts";
import { attachBuiltIns } from "../../../server/runs/rehearsal/in-memory-adapters.ts";
import { rehearse } from "../../../server/runs/rehearsal/rehearse.ts";
import { RunHost } from "../../../server/runs/run-host.ts";
import { EPOCH_MS } from "../../support/headless.ts";
import { finished, freeRun, live } from "../../support/live.ts";
import { scenario } from "../../support/scenarios.ts";

beforeEach(() => void vi.useFakeTimers({ now: EPOCH_MS }));
afterEach(() => void vi.useRealTimers());

const SHIPPED = fileURLToPath(new URL("../../../sim-config/scenarios/", import.meta.url));

/** S2 never hears that its handover was moved, so it overlaps S3 for two minutes. */
const MOVED_OVER_DEAD_LINK = scenario({
  start: "2026-01-01T02:55:00Z",
  duration: "20m",
  timeline: [
    { at: "10s", fault: "adapter-link-down", target: "S2" },
    { at: "20s", action: "move-handover", target: "L1", byS: 120 },
  ],
  expect: [{ metric: "overlapS", max: 1 }],
});

async function toTheEnd(stored: Parameters<typeof live>[0]) {
  const { run } = await live(stored, { rate: 100_000 });
  while (!run.score.finished) await vi.advanceTimersByTimeAsync(100);
  await finished(run.stop());
  return run.score;
}

/** The score of a run that is stopped at each of these instants, and started again. */
async function scoreWithRestarts(given: Scenario, stopsMs: number[]) {
  const stored = Journal.inMemory().create(newRunOf(given, false));
  for (const timeMs of stopsMs) {
    const { run } = await live(stored, { rate: 1 }, true);
    await finished(run.perform(({ clock }) => clock.set({ timeMs })));
    await finished(run.stop());
    expect(stored.timeMs).toBe(timeMs);
  }
  return toTheEnd(stored);
}

describe("orders that a dead link has kept from a payload", () => {
  const journal = Journal.inMemory();
  const { score } = rehearse(MOVED_OVER_DEAD_LINK, { journal });
  const atMs = MOVED_OVER_DEAD_LINK.startMs + 60_000;

  it("do not reach it in a restart", async () => {
    expect(score).toMatchObject({ passed: false, expectations: [{ value: 120 }] });
    expect(await scoreWithRestarts(MOVED_OVER_DEAD_LINK, [atMs])).toEqual(score);
  });

  it("do not reach it in a branch", async () => {
    const stored = journal.run();
    expect(await toTheEnd(journal.branch(stored, stored.seqAt(atMs, 1, stored.lastSeq), atMs))).toEqual(
      score,
    );
  });

  it("do not reach it in the restart of a run without a scenario", async () => {
    const stored = freeRun(loadConfig("n4"), MOVED_OVER_DEAD_LINK.startMs);
    const first = await live(stored, { rate: 1 }, true);
    await finished(
      first.run.perform(({ faults }) => faults.inject({ fault: "adapter-link-down", target: "S2" }, "me")),
    );
    await finished(first.run.act({ action: "move-handover", target: "L1", byS: 120 }, "me"));
    await finished(first.run.stop());
    const { run } = await live(stored, { rate: 1000 });
    await vi.advanceTimersByTimeAsync(1000);
    expect(run.score.loops[0].overlapS).toBe(120);
  });
});

it.each(readdirSync(SHIPPED).filter((file) => !file.startsWith("month")))(
  "scores %s the same when it is restarted just after each step and each alarm",
  async (file) => {
    const shipped = loadScenario(SHIPPED + file);
    const given = { ...shipped, scene: { ...shipped.scene, tickS: 600 } };
    const { score } = rehearse(given);
    const momentsMs = [
      ...given.steps.map(({ atMs }) => atMs + 1500),
      ...score.alarms.map(({ raised }) => Date.parse(raised) - 200),
    ];
    const stopsMs = [...new Set([given.startMs + 1000, ...momentsMs])].filter(
      (ms) => ms > given.startMs && ms < given.endMs,
    );
    expect(await scoreWithRestarts(given, stopsMs.sort((a, b) => a - b).slice(0, 8))).toEqual(score);
  },
);

describe("a run that is locked to UTC", () => {
  const scene = { ...loadConfig("n4"), tickS: 60 };

  async function serve(journal: Journal, locked: boolean) {
    const feed = new Feed();
    const connectBuiltIns = async (simulation) => {
      attachBuiltIns(simulation);
      return async () => {};
    };
    const host = new RunHost(journal, feed, { rate: 1, scene, connectBuiltIns });
    const wanted = { scene, scenario: null, trainee: false, seed: 1, startMs: Date.now() };
    const { run } = await finished(host.serve(wanted, { paused: false, locked, startGiven: true }));
    return { host, feed, run };
  }

  it("keeps its outage, its alarms and its timeline through a restart, and counts the stop as unknown", async () => {
    const journal = Journal.inMemory();
    const first = await serve(journal, true);
    await finished(first.run.act({ action: "mute", target: "S3" }, "me"));
    await vi.advanceTimersByTimeAsync(6000);
    await finished(first.run.act({ action: "unmute", target: "S3" }, "me"));
    await vi.advanceTimersByTimeAsync(10_000);
    await finished(first.host.stop());
    await vi.advanceTimersByTimeAsync(30_000);
    const { run, feed } = await serve(journal, true);
    await vi.advanceTimersByTimeAsync(4000);

    const { loops, alarms, services } = run.score;
    // The payload takes 2 s to come on again.
    expect(loops[0].darkS).toBeCloseTo(8, 1);
    for (const { unknownS } of loops) expect(unknownS).toBeCloseTo(30, 1);
    expect(alarms.map(({ id }) => id)).toContain("loop-dark/L1");
    for (const { availability } of services) expect(availability).toBeLessThan(20.1 / 50);
    const spans = feed.history
      .between(0, Infinity, feed.frame.timeMs)
      .spans.filter(({ loop }) => loop === "L1");
    expect(spans.map(({ state }) => state).slice(-4)).toEqual(["dark", "lit", "unknown", "lit"]);
  });

  it("begins its figures anew if it was a rehearsal before", async () => {
    const journal = Journal.inMemory();
    const first = await serve(journal, false);
    await vi.advanceTimersByTimeAsync(2000);
    await finished(first.host.stop());
    await vi.advanceTimersByTimeAsync(30_000);
    const { run } = await serve(journal, true);
    expect(run.score.unknownS).toBe(0);
    expect(Date.parse(run.score.start)).toBeGreaterThan(EPOCH_MS + 32_000);
  });

  it("counts the time for which its machine slept as unknown", async () => {
    const { run } = await serve(Journal.inMemory(), true);
    vi.setSystemTime(Date.now() + 600_000);
    await vi.advanceTimersByTimeAsync(2000);
    expect(run.score.unknownS).toBeCloseTo(600, 1);
  });
});
