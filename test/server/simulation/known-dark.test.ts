import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadConfig, sceneFrom } from "../../../server/input/configs/load-config.ts";
import { withDarkTime } from "../../../server/reports/exports/handover-dark-time.ts";
import { handoverRows } from "../../../server/reports/exports/handovers.ts";
import { applyEvent, EMPTY_BOARD } from "../../../shared/protocol/board.ts";
import type { RunEvent } from "../../../shared/protocol/events.ts";
import { DAY_MS } from "../../../shared/time/units.ts";
import { elementSet, fleetOf } from "../../support/fleets.ts";
import { anyPolicy, EPOCH_MS, headless, only } from "../../support/headless.ts";
import { drill, FIRST, SECOND } from "../../support/scenarios.ts";

const bare = sceneFrom({ constellation: { n: 4, loopHours: 4 }, tickS: 3600 });

/** Satellites on one quasi-zenith track. Few of them, or a low inclination, leave the loop dark at a handover. */
function quasiZenith(count: number, inclinationDeg: number, spread = 1) {
  const satellites = Array.from({ length: count }, (_, index) => {
    const turnDeg = (spread * 360 * index) / count;
    const angles = { raanDeg: turnDeg, meanAnomalyDeg: (540 - turnDeg) % 360 };
    return elementSet(`Q${index + 1}`, { eccentricity: 0.075, inclinationDeg, ...angles });
  });
  return { ...bare, orbits: fleetOf(satellites) };
}

/** When L1 was really dark, by the payloads' reports. A spell that has not ended is left out. */
function darkSpells(events: RunEvent[]) {
  const changes = only(events, "occupancy").filter(({ loop }) => loop === "L1");
  return changes.flatMap(({ state, time, seq }, index) => {
    const until = changes.slice(index).find((later) => later.state !== "dark")?.time;
    return state === "dark" && changes[index - 1]?.state !== "dark" && until
      ? { seq, from: time, until }
      : [];
  });
}

const lengthS = ({ from, until }: { from: string; until: string }) =>
  (Date.parse(until) - Date.parse(from)) / 1000;

it("announces every dark spell of a fleet before it comes, and schedule gives the same total", () => {
  const kinds = new Set<string>();
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 4 }),
      fc.integer({ min: 18, max: 45 }),
      fc.constantFrom(1, 0.6),
      anyPolicy,
      (count, inclinationDeg, spread, handover) => {
        const { simulation, events } = headless({ ...quasiZenith(count, inclinationDeg, spread), handover });
        simulation.runUntil(EPOCH_MS + 2 * DAY_MS);
        const guardS = "guardS" in handover ? handover.guardS : 0;
        const spells = darkSpells(events).filter(({ from }) => Date.parse(from) > EPOCH_MS);
        for (const spell of spells.filter((each) => lengthS(each) > guardS)) {
          const before = events.filter(({ time }) => time < spell.from).reduce(applyEvent, EMPTY_BOARD);
          const { nextDark } = before.plans[0];
          expect(nextDark).toMatchObject({ from: spell.from, until: spell.until });
          expect(before.alarms).toContainEqual(
            expect.objectContaining({
              id: "dark-ahead/L1",
              active: true,
              message: expect.stringContaining(nextDark.cause),
            }),
          );
          kinds.add(nextDark.kind);
        }
        if (spells.length === 0) return;
        const rows = handoverRows(
          simulation.constellation,
          Date.parse(spells[0].from),
          Date.parse(spells.at(-1).until) + 1,
        );
        const plannedS = [
          ...withDarkTime(simulation.switching.plans.plan, rows, Date.parse(spells.at(-1).until)),
        ].reduce((sum, row) => sum + row.darkS, 0);
        expect(plannedS).toBeCloseTo(
          spells.reduce((sum, spell) => sum + lengthS(spell), 0),
          2,
        );
      },
    ),
    { numRuns: 25 },
  );
  expect([...kinds].sort()).toEqual(["gap", "interlock"]);
});

it("names the interlock in the alarm, and records the handover across its gap", () => {
  const { simulation, events } = headless(quasiZenith(2, 41));
  simulation.runUntil(EPOCH_MS + DAY_MS / 2);
  const [spell] = darkSpells(events);
  expect(only(events, "alarm").find(({ id }) => id === "loop-dark/L1").message).toMatch(
    /^L1 is dark: the interlock keeps Q\d and Q\d off within 10° of the GSO arc\.$/,
  );
  expect(only(events, "handover")[0]).toMatchObject({
    time: spell.until,
    switchErrorMs: 0,
    gapMs: 1000 * lengthS(spell),
  });
});

it("counts a late switch-off before the interlock's gap in the handover's error", () => {
  const { simulation, events } = headless(quasiZenith(2, 41));
  simulation.runUntil(EPOCH_MS + 1000);
  const { holder, nextDark } = only(events, "plan")[0];
  simulation.faults.inject(
    { fault: "transmitter-stuck-on", target: holder.satellite },
    "test",
    Date.parse(nextDark.from) + 3000 - simulation.scheduler.nowMs,
  );
  simulation.runUntil(Date.parse(nextDark.until) + 1000);
  expect(only(events, "handover")).toMatchObject([{ switchErrorMs: 3000, evidence: "simulated" }]);
});

describe("a standing override", () => {
  const darkOf = (events: RunEvent[]) =>
    only(events, "plan").flatMap(({ loop, nextDark }) => (loop === "L1" ? [nextDark] : []));

  it.each([
    ["mute", "S2 is muted"],
    ["inhibit", "S2 is inhibited"],
  ])("is known dark time from the moment of the %s, and is its alarm's cause", (action, cause) => {
    const { events } = drill([{ at: "1m", action, target: "S2" }], { duration: "4h" });
    expect(darkOf(events).slice(0, 2)).toEqual([
      undefined,
      { from: FIRST, until: SECOND, cause, kind: action },
    ]);
    expect(only(events, "alarm").find(({ id }) => id === "loop-dark/L1").message).toBe(
      `L1 is dark: ${cause}.`,
    );
  });

  it("is dark from its own instant on a holder, and no longer once it is covered", () => {
    const steps = [
      { at: "1m", action: "mute", target: "S3" },
      { at: "2m", action: "cover", target: "S3" },
    ];
    const { events } = drill(steps, { duration: "3m" });
    expect(darkOf(events)).toMatchObject([
      undefined,
      { from: "2026-01-01T00:01:00.000Z", until: FIRST },
      undefined,
    ]);
  });
});

it("has no dark time ahead in a design that keeps clear of the arc, even with a guard", () => {
  const { simulation, events } = headless({
    ...loadConfig("n4"),
    tickS: 3600,
    handover: { policy: "break-before-make", guardS: 20 },
  });
  simulation.runUntil(EPOCH_MS + DAY_MS);
  expect(only(events, "plan").length).toBeGreaterThan(20);
  expect(only(events, "plan").filter(({ nextDark }) => nextDark)).toEqual([]);
});
