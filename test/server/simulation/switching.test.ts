import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadConfig, sceneFrom } from "../../../server/input/configs/load-config.ts";
import { listPresets } from "../../../server/input/configs/presets.ts";
import type { Constellation } from "../../../shared/orbit/constellation.ts";
import { deriveDesign } from "../../../shared/orbit/design.ts";
import { siteOf } from "../../../shared/orbit/earth.ts";
import type { Policy } from "../../../shared/protocol/scene.ts";
import { DAY_MS, HOUR_MS } from "../../../shared/time/units.ts";
import { anyDesign, anyPolicy, anyStartMs, EPOCH_MS, headless, only } from "../../support/headless.ts";

const n4 = { ...loadConfig("n4"), tickS: 60 };

function gapMsOf(policy: Policy) {
  if (policy.policy === "simultaneous") return 0;
  return policy.policy === "make-before-break" ? -1000 * policy.overlapS : 1000 * policy.guardS;
}

function geocentricLatDeg(constellation: Constellation, satellite: string, timeMs: number) {
  const { x, y, z } = constellation.stateOf(satellite, timeMs)?.positionKm ?? { x: 1, y: 0, z: 0 };
  return (Math.atan2(z, Math.hypot(x, y)) * 180) / Math.PI;
}

describe("for any design, policy and start", () => {
  it("the plan has exactly one holder per loop at every instant, and no satellite holds two", () => {
    fc.assert(
      fc.property(anyDesign, anyPolicy, anyStartMs, (constellation, handover, startMs) => {
        const { simulation } = headless(sceneFrom({ constellation, handover }), startMs);
        const holds = simulation.constellation.loops.map(({ id }) =>
          simulation.switching.plans.plan.holds(id, startMs, startMs + DAY_MS),
        );
        const edges = holds.flat().flatMap((hold) => [hold.startMs - 1, hold.startMs]);
        for (const timeMs of [startMs, ...edges.filter((edge) => edge >= startMs).slice(0, 20)]) {
          const holders = holds.map((loop) =>
            loop.filter((hold) => hold.startMs <= timeMs && timeMs < hold.endMs),
          );
          expect(holders.map(({ length }) => length)).toEqual(holds.map(() => 1));
          expect(new Set(holders.flat().map(({ satellite }) => satellite)).size).toBe(holds.length);
        }
      }),
      { numRuns: 40 },
    );
  });

  it("a payload is on only above the crossing latitude, give or take the policy's overlap", () => {
    fc.assert(
      fc.property(anyDesign, anyPolicy, anyStartMs, (constellation, handover, startMs) => {
        const { simulation, events } = headless(sceneFrom({ constellation, handover, tickS: 3600 }), startMs);
        simulation.runUntil(startMs + DAY_MS);
        const { crossingLatDeg } = deriveDesign(constellation);
        const marginMs = -gapMsOf(handover) / 2;
        const switches = only(events, "transmitter").filter(({ time }) => Date.parse(time) > startMs);
        expect(switches.length).toBeGreaterThan(0);
        for (const { satellite, state, time } of switches) {
          const edgeMs = Date.parse(time) + (state === "on" ? marginMs : -marginMs);
          expect(Math.abs(geocentricLatDeg(simulation.constellation, satellite, edgeMs))).toBeCloseTo(
            crossingLatDeg,
            4,
          );
        }
        for (const { gapMs, switchErrorMs } of only(events, "handover").slice(
          simulation.constellation.loops.length,
        )) {
          expect([gapMs + 0, switchErrorMs]).toEqual([gapMsOf(handover) + 0, 0]);
        }
        expect(only(events, "handover-failed")).toEqual([]);
      }),
      { numRuns: 30 },
    );
  });

  it("the handovers do not depend on the tick, from a tenth of a second to a day", () => {
    const anyTickS = fc.constantFrom(0.1, 0.7, 1, 59.9, 3600, 14_360.682, 86_400);
    fc.assert(
      fc.property(anyDesign, anyStartMs, anyTickS, (constellation, startMs, tickS) => {
        const { simulation, events } = headless(sceneFrom({ constellation, tickS }), startMs);
        const dwellMs = simulation.constellation.dwellS * 1000;
        const entryMs = simulation.constellation.passesOf("L1", startMs, startMs)[0]?.exitMs ?? 0;
        // Short ticks are run across one handover only, to keep the test quick.
        const [fromMs, toMs] =
          tickS < 59 ? [entryMs - 60_000, entryMs + 60_000] : [startMs, startMs + 4 * dwellMs];
        simulation.jump(fromMs);
        simulation.runUntil(toMs);
        const expected = simulation.constellation.loops
          .flatMap(({ id }) => simulation.constellation.passesOf(id, fromMs, toMs).slice(1))
          .sort((a, b) => a.entryMs - b.entryMs)
          .map(({ loop, satellite, entryMs }) => [entryMs, loop, satellite]);
        expect(expected.length).toBeGreaterThan(0);
        expect(only(events, "handover").map((h) => [Date.parse(h.time), h.loop, h.incoming])).toEqual(
          expected,
        );
      }),
      { numRuns: 40 },
    );
  });
});

it("takes a window through every stage, keyed early enough to leave no dark time", () => {
  const { simulation, events } = headless(n4);
  simulation.runUntil(EPOCH_MS + 8 * HOUR_MS);
  const stages = only(events, "command").filter(({ satellite }) => satellite === "S2");
  expect(stages.map(({ stage, time }) => `${stage} ${time.slice(11)}`)).toEqual([
    "sent 01:59:30.511Z",
    "accepted 01:59:30.511Z",
    "executed 02:59:28.511Z",
    "verified 02:59:30.511Z",
    "completed 06:58:51.193Z",
  ]);
  expect(new Set(only(events, "occupancy").map(({ state }) => state))).toEqual(new Set(["lit"]));
});

it.each([
  [
    { policy: "make-before-break", overlapS: 10 },
    ["25.511Z overlap S3", "30.511Z overlap S2", "35.511Z lit S2"],
  ],
  [{ policy: "break-before-make", guardS: 10 }, ["25.511Z dark null", "35.511Z lit S2"]],
] as const)("shows %o as the payloads report it", (handover, expected) => {
  const { simulation, events } = headless({ ...n4, handover });
  simulation.runUntil(EPOCH_MS + 3 * HOUR_MS);
  const changes = only(events, "occupancy").filter(({ loop }) => loop === "L1");
  expect(
    changes.slice(1).map(({ time, state, satellite }) => `${time.slice(17)} ${state} ${satellite}`),
  ).toEqual(expected);
});

it("leaves no stale window after a jump back", () => {
  const { simulation, events } = headless(n4, EPOCH_MS + 6.5 * HOUR_MS);
  simulation.runUntil(EPOCH_MS + 6.9 * HOUR_MS);
  simulation.jump(EPOCH_MS);
  simulation.runUntil(EPOCH_MS);
  expect([...simulation.switching.occupancy.transmitters.on].sort()).toEqual(["S12", "S17", "S3", "S8"]);
  const fresh = headless(n4);
  fresh.simulation.runUntil(EPOCH_MS);
  const [from, freshFrom] = [events.length, fresh.events.length];
  simulation.runUntil(EPOCH_MS + DAY_MS);
  fresh.simulation.runUntil(EPOCH_MS + DAY_MS);
  const switches = (list: typeof events) => only(list, "transmitter").map(({ seq, ...event }) => event);
  expect(switches(events.slice(from))).toEqual(switches(fresh.events.slice(freshFrom)));
});

describe.each(listPresets().map(({ name }) => name))("a nominal run of %s", (name) => {
  it("has no dark loop, failed command, lost target or unreachable service in three days", () => {
    const { simulation, events } = headless({ ...loadConfig(name), tickS: 60 });
    simulation.runUntil(EPOCH_MS + 3 * DAY_MS);
    expect(only(events, "handover").length).toBeGreaterThan(8);
    expect(only(events, "occupancy").filter(({ state }) => state !== "lit")).toEqual([]);
    expect(only(events, "command").filter(({ reason }) => reason)).toEqual([]);
    expect(only(events, "route").filter(({ route }) => "unreachable" in route)).toEqual([]);
    expect(events.map(({ seq }) => seq)).toEqual(events.map((_, index) => index + 1));
    for (const { loop, satellite, time } of only(events, "occupancy")) {
      const state = simulation.constellation.stateOf(satellite ?? "", Date.parse(time));
      const apexLatDeg = simulation.constellation.loops.find(({ id }) => id === loop)?.apexLatDeg ?? 0;
      expect(state && Math.sign(siteOf(state.positionKm).latDeg)).toBe(Math.sign(apexLatDeg));
    }
  });
});
