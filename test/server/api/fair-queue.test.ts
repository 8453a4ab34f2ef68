import fc from "fast-check";
import { expect, it, onTestFinished, vi } from "vitest";
import { MAX_WAITING_REQUESTS } from "../../../server/api/access/limits.ts";
import { FairQueue, type Resumable } from "../../../server/api/requests/fair-queue.ts";
import { planOf } from "../../../server/api/requests/queries.ts";
import { loadConfig } from "../../../server/input/configs/load-config.ts";
import type { Feed } from "../../../server/runs/publishing/feed.ts";
import { Plan } from "../../../server/simulation/switching/plan.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { NO_RULES, type Rules } from "../../../shared/protocol/rules.ts";
import { DAY_MS } from "../../../shared/time/units.ts";
import { host } from "../../support/host.ts";
import { openDashboard } from "../../support/viewers.ts";

function* steps(count: number, each = () => {}): Resumable<number> {
  for (let step = 0; step < count; step++) yield void each();
  return count;
}

it("takes clients in turn, and leaves half of the time free", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "setImmediate"] });
  const spy = vi.spyOn(performance, "now");
  onTestFinished(() => void [vi.useRealTimers(), spy.mockRestore()]);
  let nowMs = 0;
  spy.mockImplementation(() => nowMs);
  const queue = new FairQueue();
  const finished: [string, number][] = [];
  for (const [name, workMs] of [
    ["long", 400],
    ["short", 2],
  ] as const)
    void queue
      .take({ destroyed: false }, () => steps(workMs, () => nowMs++))
      .then(() => finished.push([name, nowMs]));
  for (; finished.length < 2; nowMs++) {
    vi.advanceTimersByTime(1);
    await new Promise((resolve) =>
      setInterval(function (this: NodeJS.Timeout) {
        resolve(this.close());
      }),
    );
  }
  expect(finished.map(([name]) => name)).toEqual(["short", "long"]);
  expect(finished[0]?.[1]).toBeLessThan(20);
  expect(finished[1]?.[1]).toBeGreaterThan(780);
});

it("bounds what one client has waiting, and does nothing for one that has gone", async () => {
  const [queue, client, work] = [new FairQueue(), { destroyed: false }, vi.fn()];
  const waiting = Array.from({ length: MAX_WAITING_REQUESTS + 1 }, () =>
    queue.take(client, work).catch(({ status }) => status),
  );
  client.destroyed = true;
  expect(await Promise.all(waiting)).toEqual([...Array(MAX_WAITING_REQUESTS).fill(409), 429]);
  expect(work).not.toHaveBeenCalled();
});

it("loses no work that other work of the same client asks for", async () => {
  const [queue, client] = [new FairQueue(), { destroyed: false }];
  const nested = queue.take(client, () => queue.take(client, () => "inner"));
  expect(await Promise.all([nested, queue.take(client, () => "queued")])).toEqual(["inner", "queued"]);
});

it("answers an operator, and other viewers, while a year's plan of a fleet is being solved", async () => {
  const { url, feed } = await host("tundra");
  const [greedy, other] = [await openDashboard(url), await openDashboard(url)];
  const planned = vi.fn();
  greedy.socket.emit("plan", { fromMs: feed.frame.timeMs, toMs: feed.frame.timeMs + 399 * DAY_MS }, planned);
  expect(await greedy.ask("clock", { action: "step" })).toMatchObject({ ok: true });
  expect(await other.ask("events", {})).toMatchObject({ ok: true });
  expect(planned).not.toHaveBeenCalled();
});

it.each(["n4", "n4-flight", "tundra"])("gives the same plan of %s in steps as at once", (preset) => {
  const scene = loadConfig(preset);
  const constellation = createConstellation(scene.orbits);
  const covers = [{ satellite: constellation.satellites[1] ?? "", fromMs: scene.epochMs, untilMs: null }];
  const overrides = fc.constantFrom<Partial<Rules>>(
    {},
    { covers },
    { policy: { policy: "make-before-break", overlapS: 600 } },
    { policy: { policy: "break-before-make", guardS: 600 } },
  );
  const [loop = ""] = constellation.loops.map(({ id }) => id);
  const edgeMs = constellation.passesOf(loop, scene.epochMs, scene.epochMs + DAY_MS)[1]?.entryMs ?? 0;
  const offsets = fc.oneof(fc.constant(0), fc.integer({ min: -DAY_MS, max: DAY_MS }));
  const property = fc.property(overrides, offsets, fc.nat(3 * DAY_MS), (override, offsetMs, spanMs) => {
    const [fromMs, toMs, rules] = [
      edgeMs + offsetMs,
      edgeMs + offsetMs + spanMs,
      { ...NO_RULES, ...override },
    ];
    const feed = { scene, constellation, board: { rules }, frame: { timeMs: fromMs } } as Feed;
    const solving = planOf(feed, fromMs, toMs);
    let step = solving.next();
    while (!step.done) step = solving.next();
    const plan = new Plan(constellation, scene, rules);
    const windows = constellation.loops.flatMap(({ id }) => plan.windows(id, fromMs, toMs));
    expect(constellation.loops.flatMap(({ id }) => plan.holds(id, fromMs, toMs))).toMatchObject(
      step.value.holds,
    );
    expect(windows.filter((window) => !plan.gso.violationIn(window))).toMatchObject(step.value.windows);
  });
  fc.assert(property, { numRuns: 15 });
});
