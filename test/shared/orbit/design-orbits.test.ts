import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadConfig, sceneFrom } from "../../../server/input/configs/load-config.ts";
import { passApex } from "../../../shared/orbit/apex.ts";
import { closestApproach } from "../../../shared/orbit/conjunction.ts";
import { orbitsOfDesign } from "../../../shared/orbit/design-orbits.ts";
import { siteOf, wrapLongitudeDeg } from "../../../shared/orbit/earth.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { pointingCost } from "../../../shared/orbit/pointing-cost.ts";
import { stateIn } from "../../../shared/orbit/states.ts";
import { distance } from "../../../shared/orbit/vector.ts";
import { DAY_MS, MINUTE_MS, SECOND_MS } from "../../../shared/time/units.ts";
import { anyDesign, anyTimeMs, EPOCH_MS } from "../../support/designs.ts";
import { headless, only } from "../../support/headless.ts";

const PRESETS = ["n4", "n6", "n8", "n8-two-tracks", "n8-four-tracks"];
const YEAR_MS = 365 * DAY_MS;

const orbitsOf = (design, propagator, minSeparationKm) =>
  orbitsOfDesign({ ...design, propagator, minSeparationKm }, EPOCH_MS);

/** By sampling every pair, with nothing of the product's search. */
function sampledClosestKm(fleet, fromMs, toMs, stepMs) {
  let closestKm = Infinity;
  for (let timeMs = fromMs; timeMs <= toMs; timeMs += stepMs) {
    const { values } = fleet.statesAt(timeMs);
    const places = fleet.satellites.map((_, index) => stateIn(values, index).positionKm);
    for (const [at, a] of places.entries()) {
      for (let other = 0; other < at; other++) closestKm = Math.min(closestKm, distance(a, places[other]));
    }
  }
  return closestKm;
}

function expectHolderRule(fleet, fromMs, toMs) {
  for (const { id, apexLatDeg } of fleet.loops) {
    const passes = fleet.passesOf(id, fromMs, toMs);
    expect(passes[0].entryMs <= fromMs && passes.at(-1).exitMs > toMs).toBe(true);
    const reachDeg = ({ satellite }, timeMs) =>
      Math.sign(apexLatDeg) * siteOf(fleet.stateOf(satellite, timeMs).positionKm).latDeg;
    for (const [index, incoming] of passes.slice(1).entries()) {
      const leadDeg = (ms) =>
        reachDeg(incoming, incoming.entryMs + ms) - reachDeg(passes[index], incoming.entryMs + ms);
      expect(passes[index].exitMs).toBe(incoming.entryMs);
      expect([leadDeg(-2) < 0, leadDeg(2) > 0]).toEqual([true, true]);
    }
  }
}

describe("minSeparationKm on ideal orbits", () => {
  it.each(PRESETS)("parts every pair of %s by that much and hardly more", (preset) => {
    const fleet = createConstellation(orbitsOf(loadConfig(preset).orbits, "ideal", 100));
    const found = closestApproach(fleet, EPOCH_MS, EPOCH_MS + fleet.repeatS * SECOND_MS);
    const sampledKm = sampledClosestKm(fleet, EPOCH_MS, EPOCH_MS + fleet.dwellS * SECOND_MS, 4000);
    expect(found.distanceKm).toBeGreaterThanOrEqual(100);
    expect(sampledKm).toBeGreaterThanOrEqual(found.distanceKm - 1e-4);
    expect(sampledKm).toBeLessThan(100.5);
  });

  it("parts any design at any time, with no dark time and with its loops where it says", () => {
    fc.assert(
      fc.property(anyDesign, fc.integer({ min: 1, max: 300 }), anyTimeMs, (design, minKm, fromMs) => {
        const fleet = createConstellation(orbitsOf(design, "ideal", minKm));
        const toMs = fromMs + 2 * fleet.dwellS * SECOND_MS;
        expect(closestApproach(fleet, fromMs, toMs).distanceKm).toBeGreaterThanOrEqual(minKm);
        expectHolderRule(fleet, fromMs, toMs);
        for (const { id, apexLonDeg } of fleet.loops) {
          const { lonDeg } = passApex(fleet, fleet.passesOf(id, fromMs, fromMs)[0]);
          expect(wrapLongitudeDeg(lonDeg - apexLonDeg)).toBeCloseTo(0, 3);
        }
      }),
      { numRuns: 25 },
    );
  });

  it("costs pointing in proportion, and nothing when it is 0", () => {
    const n4 = loadConfig("n4").orbits;
    const [small, large] = [37.8, 378].map((minKm) => pointingCost(orbitsOf(n4, "ideal", minKm)));
    expect(pointingCost(n4)).toEqual({ eccentricity: 0, handoverJumpDeg: 0, loopShiftDeg: 0 });
    expect(small.eccentricity).toBeCloseTo(0.001, 5);
    // From the horizon, 54,900 km away, a step in height is seen at 6.6° to the line of sight.
    expect(small.handoverJumpDeg / (((37.8 * 0.1154) / 54_900) * (180 / Math.PI))).toBeCloseTo(1, 1);
    // The loop moves 2e × 1.5 rad in longitude near latitude 50°, and is 13 % nearer from below than from the centre.
    expect(small.loopShiftDeg / (0.172 * Math.cos((50 * Math.PI) / 180) * 1.13)).toBeCloseTo(1, 1);
    expect(large.loopShiftDeg / small.loopShiftDeg).toBeCloseTo(10, 0);
  });
});

it.each(["ideal", "sgp4"])(
  "refuses a separation that %s orbits cannot have, and names one that they can",
  (propagator) => {
    const load = (minSeparationKm) =>
      sceneFrom({ constellation: { n: 2, loopHours: 4, propagator, minSeparationKm } });
    let message = "";
    try {
      load(5000);
    } catch (error) {
      message = error.message;
    }
    expect(message).toMatch(
      /^config: minSeparationKm 5000 cannot be had: .* S\d+ and S\d+ still pass within/,
    );
    const mostKm = Number(/Use at most ([\d.]+),/.exec(message)[1]);
    expect(load(mostKm).orbits.separation.minKm).toBe(mostKm);
  },
);

describe("a design under SGP4", () => {
  it.each(PRESETS)("keeps the loops of %s at their longitudes, handed over in turn, for years", (preset) => {
    const { orbits } = loadConfig(preset);
    const [ideal, flown] = [orbits, orbitsOf(orbits, "sgp4", 0)].map((each) => createConstellation(each));
    for (const { id } of ideal.loops) {
      const middles = ideal
        .passesOf(id, EPOCH_MS, EPOCH_MS + DAY_MS)
        .map((pass) => ({ ...pass, atMs: (pass.entryMs + pass.exitMs) / 2 }));
      for (const { satellite, entryMs, atMs } of middles) {
        const [pass] = flown.passesOf(id, atMs, atMs);
        expect(pass.satellite).toBe(satellite);
        expect(Math.abs(pass.entryMs - entryMs)).toBeLessThan(2 * MINUTE_MS);
      }
    }
    for (const fromMs of [3, -1, 1, 0].map((years) => EPOCH_MS + years * YEAR_MS)) {
      expectHolderRule(flown, fromMs, fromMs + 2 * DAY_MS);
      for (const { id, apexLonDeg } of flown.loops) {
        const { lonDeg } = passApex(flown, flown.passesOf(id, fromMs, fromMs)[0]);
        // Without the fit, the track moves 4° to 9° in a year.
        expect(Math.abs(wrapLongitudeDeg(lonDeg - apexLonDeg))).toBeLessThan(0.7);
      }
    }
  });

  it("leaves no loop of any design dark", () => {
    fc.assert(
      fc.property(anyDesign, fc.nat(180), (design, days) => {
        const fromMs = EPOCH_MS + days * DAY_MS;
        expectHolderRule(createConstellation(orbitsOf(design, "sgp4", 0)), fromMs, fromMs + DAY_MS / 2);
      }),
      { numRuns: 15 },
    );
  });

  it("keeps its separation for a year, also where the tracks of n8-four-tracks cross the equator", () => {
    for (const orbits of [
      loadConfig("n4-flight").orbits,
      orbitsOf(loadConfig("n8-four-tracks").orbits, "sgp4", 50),
    ]) {
      const { distanceKm } = closestApproach(createConstellation(orbits), EPOCH_MS, EPOCH_MS + YEAR_MS);
      expect(distanceKm).toBeGreaterThanOrEqual(50);
    }
  });

  it("refuses more satellites than it can fit or check", () => {
    expect(() => sceneFrom({ constellation: { n: 2, loopHours: 0.018, propagator: "sgp4" } })).toThrow(
      "needs 4000 satellites, and the limit under SGP4 is 3000",
    );
    expect(() => orbitsOf({ n: 2, loopHours: 0.18, trackLongitudesDeg: [0] }, "sgp4", 1)).toThrow(
      "can be checked for 300 satellites, and this design has 400",
    );
  });

  it.each([0, 700])("keeps every antenna and service of n4-flight through the handovers of day %s", (day) => {
    const startMs = EPOCH_MS + day * DAY_MS;
    const { simulation, events } = headless({ ...loadConfig("n4-flight"), tickS: 300 }, startMs);
    simulation.runUntil(startMs + 3 * DAY_MS);
    expect(only(events, "handover").length).toBeGreaterThanOrEqual(70);
    expect(only(events, "antenna").filter(({ state }) => state === "off-target")).toEqual([]);
    expect(only(events, "route").filter(({ route }) => "unreachable" in route)).toEqual([]);
  });
});
