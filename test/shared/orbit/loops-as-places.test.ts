import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadConfig } from "../../../server/input/configs/load-config.ts";
import { holderOf } from "../../../shared/orbit/constellation.ts";
import { siteOf, wrapLongitudeDeg } from "../../../shared/orbit/earth.ts";
import { apexesOf, findLoops } from "../../../shared/orbit/find-loops.ts";
import { takesLongitude } from "../../../shared/orbit/fleet-loop.ts";
import { createConstellation, orbitSourceOf } from "../../../shared/orbit/orbits.ts";
import { osculatingHalfOrbit, osculatingOrbit } from "../../../shared/orbit/osculating.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../shared/time/units.ts";
import { EPOCH_MS } from "../../support/designs.ts";
import { anySatellites, elementSet, fleetOf } from "../../support/fleets.ts";

/** The farthest point of the half orbit that a satellite is on, by walking to both nodes. */
function walkedApex({ stateOf }, satellite, timeMs, stepMs) {
  const placeAt = (atMs) => siteOf(stateOf(satellite, atMs).positionKm);
  const side = Math.sign(placeAt(timeMs).latDeg);
  let apex = placeAt(timeMs);
  let steps = 0;
  for (const direction of [1, -1]) {
    for (
      let atMs = timeMs + direction * stepMs;
      placeAt(atMs).latDeg * side > 0;
      atMs += direction * stepMs, steps++
    ) {
      if (placeAt(atMs).latDeg * side > apex.latDeg * side) apex = placeAt(atMs);
    }
  }
  return { ...apex, durationMs: steps * stepMs };
}

const anyPlacedFleet = fc
  .tuple(
    anySatellites.map((sets) =>
      sets.map((set) => ({ ...set, inclinationDeg: Math.min(set.inclinationDeg, 70) })),
    ),
    fc.integer({ min: -180, max: 180 }),
    fc.integer({ min: 10, max: 90 }),
  )
  .map(([sets, lonDeg, withinDeg]) => {
    const satellites = sets.map(({ id }) => id);
    const loops = [
      { id: "A", hemisphere: "north", satellites, lonDeg, withinDeg },
      { id: "B", hemisphere: "north", satellites, lonDeg: wrapLongitudeDeg(lonDeg + 180), withinDeg },
      { id: "C", hemisphere: "south", satellites, lonDeg, withinDeg },
    ];
    return { ...fleetOf(sets), loops };
  });

describe("a loop that is a place", () => {
  it("is held by the satellite farthest from the equator, of those whose apex lies in its range", () => {
    const seen = new Set();
    fc.assert(
      fc.property(anyPlacedFleet, fc.nat(2 * DAY_MS), (fleet, afterMs) => {
        const constellation = createConstellation(fleet);
        const timeMs = EPOCH_MS + afterMs;
        const places = fleet.satellites.map(({ id, meanMotionRevDay }) => ({
          id,
          latDeg: siteOf(constellation.stateOf(id, timeMs).positionKm).latDeg,
          apex: walkedApex(constellation, id, timeMs, DAY_MS / meanMotionRevDay / 2000),
        }));
        for (const { id, hemisphere, lonDeg, withinDeg } of fleet.loops) {
          const side = hemisphere === "north" ? 1 : -1;
          const spareDeg = ({ apex }) => withinDeg - Math.abs(wrapLongitudeDeg(apex.lonDeg - lonDeg));
          if (places.some((place) => Math.abs(spareDeg(place)) < 5)) continue;
          const [holder] = places
            .filter((place) => place.latDeg * side > 0 && spareDeg(place) > 0)
            .sort((a, b) => side * (b.latDeg - a.latDeg));
          expect(holderOf(constellation, id, timeMs)).toBe(holder?.id);
          seen.add(holder === undefined);
        }
      }),
      { numRuns: 60 },
    );
    expect(seen.size).toBe(2);
  });

  it("gives no pass to two loops, and the same passes whatever was asked before", () => {
    fc.assert(
      fc.property(anyPlacedFleet, (fleet) => {
        const [forwards, backwards] = [createConstellation(fleet), createConstellation(fleet)];
        const hoursMs = Array.from({ length: 24 }, (_, hour) => EPOCH_MS + hour * HOUR_MS);
        const passesAt = (constellation, timeMs) =>
          fleet.loops.flatMap(({ id }) => constellation.passesOf(id, timeMs, timeMs));
        const passes = hoursMs.map((timeMs) => passesAt(forwards, timeMs));
        expect(
          hoursMs
            .toReversed()
            .map((timeMs) => passesAt(backwards, timeMs))
            .reverse(),
        ).toEqual(passes);
        for (const atOnce of passes)
          expect(new Set(atOnce.map(({ satellite }) => satellite)).size).toBe(atOnce.length);
      }),
      { numRuns: 15 },
    );
  });

  it("gives the longitude at which two ranges touch to one of them", () => {
    const takers = (lonDeg) =>
      [135, -135].filter((place) => takesLongitude({ lonDeg: place, withinDeg: 45 }, lonDeg));
    expect([90, 179.9, 180, -180, -90.1, -90].map(takers)).toEqual([
      [135],
      [135],
      [-135],
      [-135],
      [-135],
      [],
    ]);
  });
});

it("tells a half orbit's apex and length from any one state on it", () => {
  fc.assert(
    fc.property(anyPlacedFleet, fc.nat(DAY_MS), (fleet, afterMs) => {
      const constellation = createConstellation(fleet);
      const [{ id, meanMotionRevDay, inclinationDeg }] = fleet.satellites;
      const periodMs = DAY_MS / meanMotionRevDay;
      const state = constellation.stateOf(id, EPOCH_MS + afterMs);
      const [told, walked] = [
        osculatingHalfOrbit(state),
        walkedApex(constellation, id, EPOCH_MS + afterMs, periodMs / 20_000),
      ];
      expect(Math.abs(wrapLongitudeDeg(told.lonDeg - walked.lonDeg))).toBeLessThan(1.5);
      expect(Math.abs(told.latDeg - walked.latDeg)).toBeLessThan(0.3);
      expect(Math.abs(told.durationMs - walked.durationMs)).toBeLessThan(periodMs / 100);
      expect(osculatingOrbit(id, state, EPOCH_MS + afterMs).elements.inclinationDeg).toBeCloseTo(
        inclinationDeg,
        0,
      );
    }),
    { numRuns: 12 },
  );
});

describe("finding loops", () => {
  function found(orbits, only) {
    const source = orbitSourceOf(orbits);
    const constellation = source.constellation();
    const satellites = source
      .meanOrbits()
      .map(({ id, periodS }) => ({ id, meanMotionRevDay: DAY_MS / 1000 / periodS }));
    return findLoops(
      satellites.flatMap((satellite) => apexesOf(constellation, satellite, EPOCH_MS)),
      only,
    );
  }

  it.each(["n4", "n6", "n8", "n8-two-tracks", "n8-four-tracks"])(
    "gives %s its own loops, by the same names",
    (preset) => {
      const { orbits } = loadConfig(preset);
      const expected = createConstellation(orbits).loops.map(({ id, apexLatDeg, apexLonDeg }) => ({
        id,
        hemisphere: apexLatDeg > 0 ? "north" : "south",
        lonDeg: expect.toSatisfy((lonDeg) => Math.abs(lonDeg - apexLonDeg) <= 0.5),
      }));
      expect(found(orbits)).toMatchObject(expected);
    },
  );

  it("leaves out the half that a satellite rushes through, unless its hemisphere is asked for", () => {
    const { orbits } = loadConfig("tundra");
    expect(found(orbits)).toMatchObject([{ hemisphere: "north", lonDeg: -100, withinDeg: 45 }]);
    expect(found(orbits, "south")).toMatchObject([{ id: "L1", hemisphere: "south" }]);
  });

  it("gives each apex to one loop, in ranges that never overlap", () => {
    fc.assert(
      fc.property(
        fc.array(fc.double({ min: -179.9, max: 180, noNaN: true }), { minLength: 1, maxLength: 12 }),
        (longitudes) => {
          const loops = findLoops(
            longitudes.map((lonDeg) => ({ satellite: "S", latDeg: 60, lonDeg, share: 0.9 })),
          );
          fc.pre(loops !== undefined);
          const takers = (lonDeg) => loops.filter((loop) => takesLongitude(loop, lonDeg)).length;
          expect(longitudes.map(takers)).toEqual(longitudes.map(() => 1));
          expect(Math.max(...Array.from({ length: 720 }, (_, half) => takers(half / 2)))).toBe(1);
        },
      ),
    );
  });

  it("finds none among passes that lie all round the Earth", () => {
    const ring = Array.from({ length: 18 }, (_, index) => elementSet(`R${index}`, { raanDeg: 20 * index }));
    expect(found(fleetOf(ring))).toBeUndefined();
  });
});

it("the preset molniya has each of its satellites serve both loops in turn, with no gap for a year", () => {
  const constellation = createConstellation(loadConfig("molniya").orbits);
  expect(constellation.loops.map(({ id, apexLonDeg }) => [id, Math.round(apexLonDeg)])).toEqual([
    ["East", 80],
    ["West", -100],
  ]);
  for (const { id } of constellation.loops) {
    const passes = constellation.passesOf(id, EPOCH_MS, EPOCH_MS + 365 * DAY_MS);
    expect(passes.slice(1).map(({ entryMs }) => entryMs)).toEqual(
      passes.slice(0, -1).map(({ exitMs }) => exitMs),
    );
    expect(new Set(passes.slice(0, 4).map(({ satellite }) => satellite)).size).toBe(4);
    expect(Math.min(...passes.map(({ entryMs, exitMs }) => exitMs - entryMs))).toBeGreaterThan(
      300 * MINUTE_MS,
    );
  }
});
