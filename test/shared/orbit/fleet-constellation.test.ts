import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { handoverRows } from "../../../server/reports/exports/handovers.ts";
import { holderOf } from "../../../shared/orbit/constellation.ts";
import { siteOf } from "../../../shared/orbit/earth.ts";
import { loopLooksAt, observerAt } from "../../../shared/orbit/look.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { DAY_MS, HOUR_MS } from "../../../shared/time/units.ts";
import sirius from "../../reference/sirius-2011.json";
import { EPOCH_MS } from "../../support/designs.ts";
import { readElements } from "../../support/element-files.ts";
import { anySatellites, elementSet, FALLING, fleetOf } from "../../support/fleets.ts";
import { needShared } from "../../support/needs.ts";

const TWO_SECONDS_MS = 2000;
const siriusFile = needShared(sirius.elements);
const anyStartMs = fc.integer({ min: -400, max: 400 }).map((days) => EPOCH_MS + days * DAY_MS);

function farthest(fleet, side, timeMs) {
  return fleet.satellites
    .map((id) => ({ id, state: fleet.stateOf(id, timeMs) }))
    .map(({ id, state }) => ({ id, reachDeg: state ? side * siteOf(state.positionKm).latDeg : 0 }))
    .filter(({ reachDeg }) => reachDeg > 0)
    .sort((a, b) => b.reachDeg - a.reachDeg)[0]?.id;
}

describe.skipIf(!siriusFile)("the Sirius fleet of 2011", () => {
  const fromMs = Date.UTC(2011, 2, 1);
  const flown = () => createConstellation({ ...fleetOf(readElements(siriusFile)), epochMs: fromMs });

  it("hands over when Skyfield says", () => {
    const handovers = [...handoverRows(flown(), fromMs, fromMs + 2 * DAY_MS)];
    expect(handovers).toHaveLength(sirius.handovers.length);
    for (const [index, { time, outgoing, incoming, separationKm }] of sirius.handovers.entries()) {
      expect(handovers[index]).toMatchObject({ loop: "L1", outgoing, incoming });
      expect(Math.abs(Date.parse(handovers[index].time) - Date.parse(time))).toBeLessThan(TWO_SECONDS_MS);
      expect(handovers[index].separationKm).toBeCloseTo(separationKm, 0);
    }
  });

  it("has its loop over North America, held for eight hours, and repeats daily", () => {
    const { loops, dwellS, repeatS } = flown();
    expect(loops[0].apexLatDeg).toBeCloseTo(64, 0);
    expect(loops[0].apexLonDeg).toBeCloseTo(-96, -1);
    expect(dwellS / 3600).toBeCloseTo(8, 0);
    expect(repeatS).toBeCloseTo(86_164, 0);
  });
});

describe("an imported fleet's loop", () => {
  it("is held by the satellite farthest from the equator, from the first millisecond to the last", () => {
    fc.assert(
      fc.property(anySatellites, fc.constantFrom(1, -1), anyStartMs, (satellites, side, fromMs) => {
        const fleet = createConstellation(fleetOf(satellites, side > 0 ? "north" : "south"));
        const passes = fleet.passesOf("L1", fromMs, fromMs + DAY_MS);
        expect(passes).not.toEqual([]);
        for (const { satellite, entryMs, exitMs } of passes) {
          expect([entryMs % 1, exitMs % 1]).toEqual([0, 0]);
          const holders = [entryMs - 1, entryMs, exitMs - 1, exitMs].map((ms) => farthest(fleet, side, ms));
          expect(holders.map((id) => id === satellite)).toEqual([false, true, true, false]);
        }
        for (let timeMs = fromMs + 1234; timeMs < fromMs + DAY_MS; timeMs += HOUR_MS) {
          expect(holderOf(fleet, "L1", timeMs)).toBe(farthest(fleet, side, timeMs));
        }
      }),
      { numRuns: 40 },
    );
  });

  it("goes to the right one of a crowd, in which it changes hands several times a minute", () => {
    const crowd = Array.from({ length: 300 }, (_, at) =>
      elementSet(`C${at}`, {
        meanMotionRevDay: 15,
        eccentricity: 0.001,
        inclinationDeg: 53,
        meanAnomalyDeg: at * 1.2,
      }),
    );
    const fleet = createConstellation(fleetOf(crowd));
    const passes = fleet.passesOf("L1", EPOCH_MS, EPOCH_MS + HOUR_MS / 4);
    expect(passes.length).toBeGreaterThan(40);
    for (const { satellite, entryMs, exitMs } of passes) {
      expect([entryMs, exitMs - 1].map((timeMs) => farthest(fleet, 1, timeMs))).toEqual([
        satellite,
        satellite,
      ]);
    }
  });

  it("has the same passes whatever is asked for, and in whatever order", () => {
    const spans = fc.array(fc.tuple(fc.nat(2 * DAY_MS), fc.nat(DAY_MS)), { minLength: 1, maxLength: 5 });
    fc.assert(
      fc.property(anySatellites, anyStartMs, spans, (satellites, startMs, asked) => {
        const all = createConstellation(fleetOf(satellites)).passesOf("L1", startMs, startMs + 3 * DAY_MS);
        const fleet = createConstellation(fleetOf(satellites));
        const edges = [all[1].entryMs - 1, all[1].entryMs].map((edgeMs) => [edgeMs - startMs, 0]);
        for (const [offsetMs, spanMs] of [...asked, ...edges]) {
          const [fromMs, toMs] = [startMs + offsetMs, startMs + offsetMs + spanMs];
          const wanted = all.filter(({ entryMs, exitMs }) => entryMs <= toMs && exitMs > fromMs);
          expect(fleet.passesOf("L1", fromMs, toMs)).toEqual(wanted);
        }
      }),
      { numRuns: 30 },
    );
  });

  it("is nobody's while its only satellite is beyond the equator, and the schedule and the looks say so", () => {
    const fleet = createConstellation(fleetOf([elementSet("T")]));
    const changes = [...handoverRows(fleet, EPOCH_MS, EPOCH_MS + DAY_MS)];
    expect(changes).toMatchObject([
      { outgoing: null, incoming: "T", separationKm: null },
      { outgoing: "T", incoming: null, separationKm: null },
    ]);
    const looks = loopLooksAt(fleet, observerAt({ latDeg: 50, lonDeg: 0, altM: 0 }), EPOCH_MS);
    expect(looks).toMatchObject([{ loop: "L1", satellite: null, elevationDeg: null }]);
  });

  it("is lost by a satellite that decays", () => {
    const fleet = createConstellation(fleetOf([FALLING]));
    expect(fleet.passesOf("L1", EPOCH_MS, EPOCH_MS + 2 * HOUR_MS)).not.toEqual([]);
    expect(fleet.passesOf("L1", EPOCH_MS + 2 * DAY_MS, EPOCH_MS + 9 * DAY_MS)).toEqual([]);
  });

  it("goes to the first of two satellites with the same elements, as docked craft have", () => {
    const fleet = createConstellation(fleetOf([elementSet("A"), elementSet("B")]));
    expect(fleet.passesOf("L1", EPOCH_MS, EPOCH_MS + DAY_MS)).toMatchObject([{ satellite: "A" }]);
  });

  it("keeps its hemisphere and a usable dwell when nobody ever holds it", () => {
    const fleet = createConstellation(fleetOf([elementSet("BAD", { eccentricity: 1 })], "south"));
    expect(fleet.loops).toEqual([{ id: "L1", apexLatDeg: -90, apexLonDeg: 0 }]);
    expect(fleet.dwellS).toBeGreaterThan(0);
    expect(() => fleet.passesOf("L1", EPOCH_MS, Infinity)).toThrow(RangeError);
  });
});
