import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { AdapterSession } from "../../../client/adapters/session/adapter-session.ts";
import { simulatedController } from "../../../client/adapters/simulated.ts";
import { HeadlessRun } from "../../../server/runs/rehearsal/simulate.ts";
import { StateHistory } from "../../../server/runs/scoring/state-history.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { FIRST, scenario } from "../../support/scenarios.ts";

const HANDOVER_MS = Date.parse(FIRST);

/** Twenty minutes around L1's first handover. */
function started(expectations: object[], timeline: object[] = []) {
  const given = scenario({
    start: "2026-01-01T02:55:00Z",
    duration: "20m",
    settings: { tickS: 60 },
    expect: expectations,
    timeline,
  });
  return { given, run: new HeadlessRun(given, createConstellation(given.scene.orbits)) };
}

/** The score if a payload's adapter is lost at `lostMs`, having last reported at `heardMs`. */
function scoreAfterLosing(id: string, lostMs: number, expectations: object[], heardMs = lostMs) {
  const { given, run } = started(expectations);
  const { hub } = run.simulation;
  run.runUntil(lostMs);
  const link = hub.find("payload", id);
  hub.silences$.next({ link, sinceMs: heardMs });
  hub.detach(link, "it was killed");
  run.runUntil(given.endMs);
  return run.score;
}

const verdicts = (score) => score.expectations.map(({ passed }) => passed);

describe("a payload that is lost", () => {
  it("before its handover may overlap the next, or stray, but cannot darken the loop after it", () => {
    const score = scoreAfterLosing("S3", HANDOVER_MS - 2000, [
      { metric: "overlapS", max: 1 },
      { metric: "outsideLoopS", max: 1 },
      { metric: "darkS", max: 1 },
      { metric: "darkS", max: 2 },
      { metric: "overlapS", loop: "L2", max: 0 },
      { metric: "unknownS", loop: "L2", max: 0 },
      { metric: "unknownS", max: 0 },
    ]);
    expect(score.loops[0]).toMatchObject({
      darkS: 0,
      overlapS: 0,
      unknownS: 302,
      evidenceS: { none: 302, simulated: 898 },
    });
    expect(verdicts(score)).toEqual([false, false, false, true, true, true, false]);
    expect(score.expectations[0]).toMatchObject({ value: 0, note: expect.stringContaining("from 0 to 300") });
  });

  it("may hide a late switch, and the alarms about its transmitter and the routes, but no others", () => {
    const score = scoreAfterLosing("S3", HANDOVER_MS - 2000, [
      { metric: "switchErrorMs", max: 50 },
      { metric: "alarms", alarm: "two-transmitters", max: 0 },
      { metric: "alarms", alarm: "outside-loop/S3", max: 0 },
      { metric: "alarms", alarm: "service-unreachable", max: 99 },
      { metric: "alarms", max: 99 },
      { metric: "switchErrorMs", loop: "L2", max: 50 },
      { metric: "alarms", alarm: "two-transmitters/L2", max: 0 },
      { metric: "alarms", alarm: "adapter-silent", min: 1, max: 1 },
      { metric: "alarms", alarm: "uplink-on", max: 0 },
      { metric: "alarms", min: 1 },
    ]);
    expect(verdicts(score)).toEqual([false, false, false, false, false, true, true, true, true, true]);
    expect(score.expectations[1].note).toBe("with the unknown time, it may be anything from 0 up");
  });

  it("as the holder proves no dark time and no outage either", () => {
    const score = scoreAfterLosing("S2", HANDOVER_MS + 60_000, [
      { metric: "darkS", loop: "L1", min: 1 },
      { metric: "darkS", loop: "L1", max: 1 },
    ]);
    expect(verdicts(score)).toEqual([false, false]);
  });

  it("is unknown from its last report, and not only from when its silence was noticed", () => {
    const score = scoreAfterLosing(
      "S3",
      HANDOVER_MS + 1000,
      [{ metric: "darkS", max: 0 }],
      HANDOVER_MS - 2000,
    );
    expect(score.loops[0].unknownS).toBeGreaterThanOrEqual(301);
    expect(score.passed).toBe(false);
  });
});

it("has a problem when a fault's device is taken over by one that cannot act it out", () => {
  const { given, run } = started(
    [{ metric: "overlapS", max: 1 }],
    [{ at: "0s", fault: "satellite-failed", target: "S3" }],
  );
  run.runUntil(given.startMs + 1000);
  const session = new AdapterSession("S3", simulatedController("payload"));
  const connection = run.simulation.accept({
    builtIn: true,
    send: (message) => session.receive(message),
    close() {},
  });
  const real = { simulated: false, driver: "a radio" };
  session.opened((message) =>
    connection.receive(message.type === "hello" ? { ...message, ...real } : message),
  );
  run.runUntil(given.endMs);
  expect(run.score).toMatchObject({
    passed: false,
    problems: ["S3 is real hardware (a radio), which cannot act out satellite-failed."],
  });
  expect([...run.stats.faults.values()]).toMatchObject([{ active: false }]);
});

it("revises a history to the totals that it would have had with the truth from the start", () => {
  const anyChanges = fc.array(fc.tuple(fc.integer({ min: 1, max: 50 }), fc.constantFrom("a", "b", "c")), {
    minLength: 1,
  });
  fc.assert(
    fc.property(anyChanges, fc.nat(300), fc.nat(300), (changes, fromMs, forMs) => {
      const history = new StateHistory<string, string>("a", 0, (value) => value);
      const eachMs: string[] = [];
      let value = "a";
      for (const [afterMs, next] of changes) {
        eachMs.push(...Array(afterMs).fill(value));
        value = next;
        history.set(value, eachMs.length);
      }
      const sinceMs = Math.min(fromMs, eachMs.length);
      const untilMs = Math.min(sinceMs + forMs, eachMs.length);
      history.revise(sinceMs, untilMs, (old) => (old === "b" ? "c" : old));
      const truth = eachMs.map((old, ms) => (ms >= sinceMs && ms < untilMs && old === "b" ? "c" : old));
      truth.push(value);
      for (const kind of ["a", "b", "c"])
        expect(history.totalMs(kind, truth.length)).toBe(truth.filter((each) => each === kind).length);
    }),
  );
});
