import { readFileSync } from "node:fs";
import fc from "fast-check";
import { sgp4 } from "satellite.js";
import { describe, expect, it } from "vitest";
import { bulkSgp4 } from "../../../server/simulation/bulk-sgp4.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { recordOf, Sgp4Orbit } from "../../../shared/orbit/sgp4-orbit.ts";
import { stateIn } from "../../../shared/orbit/states.ts";
import { siderealAngleRad, toInertial } from "../../../shared/orbit/teme.ts";
import { distance } from "../../../shared/orbit/vector.ts";
import { DAY_MS, MINUTE_MS } from "../../../shared/time/units.ts";
import { anyTimeMs, EPOCH_MS } from "../../support/designs.ts";
import { readElements } from "../../support/element-files.ts";
import { anySatellites, elementSet, FALLING, fleetOf, SINKING } from "../../support/fleets.ts";
import { needShared } from "../../support/needs.ts";

const ONE_METRE_KM = 0.001;
const vallado = needShared("public/sgp4");

describe.skipIf(!vallado)("Vallado's cases", () => {
  const readSets = () => readElements(`${vallado}/SGP4-VER.TLE`, { ignoreChecksums: true });

  it("match within a metre, through the reader and the constellation", () => {
    const sets = readSets();
    const blocks = readFileSync(`${vallado}/tcppver.out`, "utf8")
      .split(/^\d+ xx\s*$/m)
      .slice(1);
    expect([sets.length, blocks.length]).toEqual([33, 33]);
    let compared = 0;
    for (const [index, set] of sets.entries()) {
      // It fails at once, and its one row repeats the last of the case before.
      if (set.id === "33334") continue;
      const fleet = createConstellation(fleetOf([set]));
      for (const row of blocks[index].trim().split("\n")) {
        const [minutes, x, y, z, vx, vy, vz] = row.trim().split(/\s+/).map(Number);
        const timeMs = set.epochMs + minutes * MINUTE_MS;
        const state = fleet.stateOf(set.id, timeMs);
        expect(state, `${set.id} at ${minutes}`).toBeDefined();
        const { positionKm, velocityKmS } = toInertial(state, siderealAngleRad(timeMs));
        expect(distance(positionKm, { x, y, z }), `${set.id} at ${minutes}`).toBeLessThan(ONE_METRE_KM);
        expect(distance(velocityKmS, { x: vx, y: vy, z: vz })).toBeLessThan(1e-6);
        compared++;
      }
    }
    expect(compared).toBeGreaterThan(600);
  });

  it.each([
    ["22312", 494.2028672, /mean eccentricity/],
    ["28350", 1560, /mean eccentricity/],
    ["28872", 55, /decayed/],
    ["29141", 440, /decayed/],
    ["33333", 25, /semi-latus rectum/],
    ["33334", 0, /perturbed eccentricity/],
    ["20413", 1_844_345, /decayed/],
  ])("report %s as an error after %s minutes", (id, minutes, cause) => {
    const set = readSets().find((each) => each.id === id);
    const fleet = createConstellation(fleetOf([set]));
    const timeMs = set.epochMs + minutes * MINUTE_MS;
    expect(fleet.stateOf(id, timeMs)).toBeUndefined();
    expect(fleet.statesAt(timeMs).values).toEqual(Array(6).fill(Number.NaN));
    expect(fleet.faultOf(id, timeMs)).toMatch(cause);
  });
});

describe("a satellite under SGP4", () => {
  it("is exactly where a fresh run of SGP4 puts it, in whatever order it is asked", () => {
    const nearby = fc.array(fc.integer({ min: -20 * DAY_MS, max: 20 * DAY_MS }), { maxLength: 6 });
    fc.assert(
      fc.property(anySatellites, fc.array(anyTimeMs, { maxLength: 3 }), nearby, ([set], jumps, offsets) => {
        const orbit = new Sgp4Orbit(set);
        for (const timeMs of [...jumps, EPOCH_MS].flatMap((atMs) => offsets.map((ms) => atMs + ms))) {
          const fresh = sgp4(recordOf(set), (timeMs - set.epochMs) / MINUTE_MS);
          expect(orbit.propagate(timeMs)?.position).toEqual(fresh?.position);
        }
      }),
      { numRuns: 40 },
    );
  });

  it("has a velocity that is the change of its Earth-fixed position", () => {
    const orbit = new Sgp4Orbit(elementSet("T"));
    const [before, now, after] = [-30_000, 0, 30_000].map((ms) => orbit.stateAt(EPOCH_MS + DAY_MS / 3 + ms));
    for (const axis of ["x", "y", "z"]) {
      expect(now.velocityKmS[axis]).toBeCloseTo((after.positionKm[axis] - before.positionKm[axis]) / 60, 3);
    }
  });

  it("stays down once it has decayed", () => {
    const orbit = new Sgp4Orbit(FALLING);
    expect(orbit.faultAt(EPOCH_MS)).toBeUndefined();
    for (let day = 2; day < 400; day++) expect(orbit.stateAt(EPOCH_MS + day * DAY_MS)).toBeUndefined();
  });

  it.each([
    ["by drag", FALLING, 3],
    ["by drag from an eccentric orbit", { ...FALLING, meanMotionRevDay: 15.9, eccentricity: 0.02 }, 10],
    ["at its first perigee", { ...FALLING, eccentricity: 0.05, meanAnomalyDeg: 180, bstar: 0 }, 1],
    ["as the Sun and the Moon lower its perigee", SINKING, 65],
  ])("never rises again after it comes down %s", (_, set, days) => {
    const timesMs = Array.from({ length: days * 720 }, (_, step) => EPOCH_MS + step * 2 * MINUTE_MS);
    const [forwards, backwards] = [new Sgp4Orbit(set), new Sgp4Orbit(set)];
    const aloft = timesMs.map((timeMs) => forwards.stateAt(timeMs) !== undefined);
    expect(aloft.indexOf(false)).toBeGreaterThan(0);
    expect(aloft.lastIndexOf(true)).toBe(aloft.indexOf(false) - 1);
    expect(timesMs.findLastIndex((timeMs) => !backwards.faultAt(timeMs))).toBe(aloft.lastIndexOf(true));
  });

  it("is out of its loop and of the fleet's states once down, although SGP4 has it at apogee again", () => {
    const fleet = createConstellation(fleetOf([SINKING, elementSet("GOOD")]), bulkSgp4);
    const laterMs = EPOCH_MS + 120 * DAY_MS;
    expect(new Sgp4Orbit(SINKING).propagate(laterMs)).toBeDefined();
    const known = (timeMs) => [0, 1].map((index) => !!stateIn(fleet.statesAt(timeMs).values, index));
    expect([EPOCH_MS, laterMs, EPOCH_MS].map(known).join(" ")).toBe("true,true false,true true,true");
    expect(fleet.faultOf("SINKING", laterMs)).toBe("it has decayed");
    const holders = fleet.passesOf("L1", laterMs, laterMs + DAY_MS).map(({ satellite }) => satellite);
    expect(new Set(holders)).toEqual(new Set(["GOOD"]));
  });

  it.each([Number.NaN, Infinity, -Infinity, 1e300])("has no state at the time %s", (timeMs) => {
    expect(new Sgp4Orbit(elementSet("T")).stateAt(timeMs)).toBeUndefined();
  });

  it.each([
    { meanMotionRevDay: 0 },
    { meanMotionRevDay: -1 },
    { meanMotionRevDay: 1e-9 },
    { meanMotionRevDay: 1e9 },
    { eccentricity: 1 },
    { raanDeg: Number.NaN },
    { epochMs: 1e300 },
  ])("with %o has no state, holds no loop and leaves the others alone", (changes) => {
    const fleet = createConstellation(fleetOf([elementSet("BAD", changes), elementSet("GOOD")]));
    const { values } = fleet.statesAt(EPOCH_MS);
    expect(stateIn(values, 0)).toBeUndefined();
    expect(stateIn(values, 1)).toEqual(fleet.stateOf("GOOD", EPOCH_MS));
    expect(fleet.faultOf("BAD", EPOCH_MS)).toMatch(/^it/);
    const holders = fleet.passesOf("L1", EPOCH_MS, EPOCH_MS + DAY_MS).map(({ satellite }) => satellite);
    expect(holders).toEqual(["GOOD"]);
  });
});
