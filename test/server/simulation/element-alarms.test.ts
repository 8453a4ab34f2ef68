import { expect, it } from "vitest";
import { loadConfig } from "../../../server/input/configs/load-config.ts";
import { checkedAction } from "../../../server/input/configs/targets.ts";
import { Journal } from "../../../server/runs/journal/journal.ts";
import { runToContinue, withStaleLimitOf } from "../../../server/runs/journal/pick-run.ts";
import type { Fleet } from "../../../shared/orbit/fleet-source.ts";
import { DAY_MS, HOUR_MS } from "../../../shared/time/units.ts";
import { EPOCH_MS, headless, only } from "../../support/headless.ts";

const tundra = { ...loadConfig("tundra"), tickS: 3600, stations: [], services: [] };

/** The preset, with its three sets' epochs this many hours later. */
function fleet(staleAfterDays: number | undefined, hours = [0, 0, 0]) {
  const orbits = tundra.orbits as Fleet;
  const satellites = orbits.satellites.map((set, index) => ({
    ...set,
    epochMs: EPOCH_MS + (hours[index] ?? 0) * HOUR_MS,
  }));
  return { ...tundra, orbits: { ...orbits, satellites, ...(staleAfterDays && { staleAfterDays }) } };
}

function flown(...args: Parameters<typeof headless>) {
  const { simulation, events } = headless(...args);
  const changes = () =>
    only(events, "alarm")
      .filter(({ kind }) => kind === "elements-old")
      .map(({ change, time, message }) => [change, Date.parse(time) - EPOCH_MS, message.split(",")[0]]);
  return { simulation, changes };
}

it("raises one alarm for a fleet, between ticks, when its oldest set goes stale, and updates it daily", () => {
  const { simulation, changes } = flown(fleet(1.5, [0, -0.25, 1]));
  simulation.runUntil(EPOCH_MS + 2.5 * DAY_MS);
  expect(changes()).toEqual([
    ["raised", 35.75 * HOUR_MS + 1, "The elements of TUNDRA-2 are 1.5 days old"],
    ["updated", 47.75 * HOUR_MS + 1, "The elements of TUNDRA-2 are 2 days old"],
  ]);
  const acknowledge = { action: "acknowledge", target: "elements-old/elements" } as const;
  simulation.operator.act(checkedAction(simulation, acknowledge), "test");
  expect(simulation.alarms.listed.filter(({ kind }) => kind === "elements-old")).toMatchObject([
    { severity: "warning", active: true, acknowledged: true },
  ]);
});

it("follows jumps, by default at 30 days, and clears once time has come near enough to a later epoch", () => {
  const { simulation, changes } = flown(fleet(undefined));
  for (const days of [29.9, 129.5, 0, -30.01]) {
    simulation.jump(EPOCH_MS + days * DAY_MS);
    simulation.runUntil(EPOCH_MS + days * DAY_MS + HOUR_MS);
  }
  expect(changes()).toEqual([
    ["raised", 129.5 * DAY_MS, "The elements of TUNDRA-1 are 129 days old"],
    ["cleared", 0, expect.any(String)],
    ["raised", Math.round(-30.01 * DAY_MS), "The elements of TUNDRA-1 are for a time 30 days ahead"],
    ["cleared", -30 * DAY_MS + 1, expect.any(String)],
  ]);
});

it("lets a stored run go on under the limit that its config has now", () => {
  const journal = Journal.inMemory();
  const runOf = (limit?: number) => ({
    scene: fleet(limit),
    scenario: null,
    trainee: false,
    seed: 1,
    startMs: 0,
  });
  const { id } = journal.create(runOf()).record;
  for (const limit of [200, undefined]) {
    const earlier = runToContinue(journal, runOf(limit), false);
    const continued = earlier && withStaleLimitOf(runOf(limit), earlier, journal);
    expect([continued?.record.id, continued?.record.scene.orbits]).toEqual([id, fleet(limit).orbits]);
  }
});
