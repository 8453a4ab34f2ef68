import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { holderOf } from "../../../shared/orbit/constellation.ts";
import { siteOf, wrapLongitudeDeg } from "../../../shared/orbit/earth.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { stateIn } from "../../../shared/orbit/states.ts";
import { distance, scale, subtract } from "../../../shared/orbit/vector.ts";
import { DAY_MS } from "../../../shared/time/units.ts";
import { anyDesign, anyTimeMs, EPOCH_MS } from "../../support/designs.ts";

/** Two satellites close at under 7 km/s, and a handover is rounded to the millisecond. */
const MEETING_KM = 0.005;

/** Checks a claim on a loop of any design at any time. */
function always(claim) {
  fc.assert(
    fc.property(anyDesign, anyTimeMs, fc.nat(), (design, timeMs, pick) => {
      const fleet = createConstellation({ kind: "ideal", epochMs: EPOCH_MS, ...design });
      const loop = fleet.loops[pick % fleet.loops.length];
      const [pass] = fleet.passesOf(loop.id, timeMs, timeMs);
      const at = (satellite, atMs) => fleet.stateOf(satellite, atMs).positionKm;
      claim({ fleet, loop, pass, timeMs, at });
    }),
    { numRuns: 300 },
  );
}

describe("an ideal constellation of any design, years before and after its epoch", () => {
  it("gives each loop exactly one holder, and no satellite two loops", () => {
    always(({ fleet, timeMs }) => {
      const passes = fleet.loops.map(({ id }) => fleet.passesOf(id, timeMs, timeMs));
      expect(passes.filter(({ length }) => length !== 1)).toEqual([]);
      expect(new Set(passes.map(([pass]) => pass.satellite)).size).toBe(fleet.loops.length);
    });
  });

  it("covers a span with passes of one dwell, without gap or overlap", () => {
    always(({ fleet, loop, timeMs }) => {
      const passes = fleet.passesOf(loop.id, timeMs, timeMs + DAY_MS);
      expect(passes[0].entryMs <= timeMs && timeMs < passes[0].exitMs).toBe(true);
      expect(passes.at(-1).entryMs <= timeMs + DAY_MS && timeMs + DAY_MS < passes.at(-1).exitMs).toBe(true);
      expect(passes.slice(1).map(({ entryMs }) => entryMs)).toEqual(
        passes.slice(0, -1).map(({ exitMs }) => exitMs),
      );
      for (const { entryMs, exitMs } of passes) {
        expect(Math.abs(exitMs - entryMs - fleet.dwellS * 1000)).toBeLessThanOrEqual(1);
      }
    });
  });

  it("holds a loop from the entry, up to but not at the exit", () => {
    always(({ fleet, loop, pass }) => {
      const holds = (atMs) => holderOf(fleet, loop.id, atMs) === pass.satellite;
      const edges = [pass.entryMs - 0.25, pass.entryMs, pass.exitMs - 0.25, pass.exitMs];
      expect(edges.map(holds)).toEqual([false, true, true, false]);
    });
  });

  it("gives the loops to the satellites farthest from the equator", () => {
    always(({ fleet, loop, timeMs, at }) => {
      const side = Math.sign(loop.apexLatDeg);
      const holders = fleet.loops
        .filter(({ apexLatDeg }) => Math.sign(apexLatDeg) === side)
        .map(({ id }) => holderOf(fleet, id, timeMs));
      const heightsKm = (satellites) => satellites.map((satellite) => side * at(satellite, timeMs).z);
      const others = fleet.satellites.filter((satellite) => !holders.includes(satellite));
      expect(Math.min(...heightsKm(holders))).toBeGreaterThan(Math.max(...heightsKm(others)) - MEETING_KM);
    });
  });

  it("has the holder over its own loop's apex in mid-pass", () => {
    always(({ loop, pass, at }) => {
      const { x, y, z } = at(pass.satellite, (pass.entryMs + pass.exitMs) / 2);
      expect((Math.atan2(z, Math.hypot(x, y)) * 180) / Math.PI).toBeCloseTo(loop.apexLatDeg, 4);
      expect(wrapLongitudeDeg(siteOf({ x, y, z }).lonDeg - loop.apexLonDeg)).toBeCloseTo(0, 3);
    });
  });

  it("brings the partners of a handover to one point", () => {
    always(({ fleet, loop, pass: { satellite, exitMs }, at }) => {
      const incoming = holderOf(fleet, loop.id, exitMs);
      expect(distance(at(satellite, exitMs), at(incoming, exitMs))).toBeLessThan(MEETING_KM);
    });
  });

  it("gives velocities that are the change of position, alike for one satellite and for the fleet", () => {
    always(({ fleet, pass: { satellite }, timeMs, at }) => {
      const state = fleet.stateOf(satellite, timeMs);
      const changeKmS = scale(subtract(at(satellite, timeMs + 1000), at(satellite, timeMs - 1000)), 0.5);
      expect(distance(state.velocityKmS, changeKmS)).toBeLessThan(1e-5);
      expect(stateIn(fleet.statesAt(timeMs).values, fleet.satellites.indexOf(satellite))).toEqual(state);
    });
  });
});
