// The printed figures are from H. J. Meyerhoff, "Global coverage 24hr per day from Inclined Circular Orbits" (2008).
import { describe, expect, it } from "vitest";
import { loadConfig } from "../../../server/input/configs/load-config.ts";
import {
  analyseDesign,
  apexSeparations,
  closestApproach,
  coverageAngle,
  createConstellation,
  deriveDesign,
  elevationAtAngleDeg,
  gsoSeparation,
  loopShapes,
  orbitSheet,
  orbitsOfDesign,
} from "../../../shared/analysis/library.ts";
import { loopApex } from "../../../shared/analysis/loop-shapes.ts";
import { pairsOf } from "../../../shared/analysis/survey.ts";
import { driftReport } from "../../../shared/orbit/drift.ts";
import { siderealAngleRad } from "../../../shared/orbit/teme.ts";
import { EPOCH_MS } from "../../support/designs.ts";
import { expectWithin, presetSurvey, surveyed } from "../../support/surveys.ts";

const RAD = Math.PI / 180;
const { sin, cos, tan, acos, atan, sqrt } = Math;
const designOf = (n, loopHours, trackLongitudesDeg = [0]) =>
  deriveDesign({ n, loopHours, trackLongitudesDeg });
const psiOf = (design, fold) => coverageAngle(design.loops.map(loopApex), fold).angleDeg;

describe("Table 2.1", () => {
  it.each([
    [1, 60553, 0.0953, 60],
    [2, 48873, 0.1155, 48],
    [3, 44700, 0.1249, 41],
    [4, 42549, 0.1304, 37],
  ])("has the height and the least inclination of n = %i", (n, heightKm, ratio, leastDeg) => {
    const sheet = orbitSheet({ kind: "ideal", epochMs: EPOCH_MS, n, loopHours: 4, trackLongitudesDeg: [0] });
    expectWithin(sheet.altitudeKm, heightKm, 2.5);
    expectWithin(6380 / (sheet.altitudeKm + 6380), ratio, 0.00005);
    expectWithin(sheet.minInclinationDeg, leastDeg, 0.5);
    expectWithin(designOf(n, 0.05).inclinationDeg, sheet.minInclinationDeg, 0.001);
  });

  // Three printed figures are slips: i 65.7° and 50.3°, and ε 19.0°. The computed values stand in their place.
  it.each([
    [1, 4, 62.4, null, null, 2],
    [1, 6, 65.53, null, null, 5],
    [1, 8, 70.6, null, null, 11],
    [2, 4, 50.9, 73.0, 10.5, 2],
    [2, 6, 54.7, 74.2, 9.25, 5.5],
    [2, 8, 61.0, 76.5, 6.9, 13],
    [3, 4, 44.1, 58.6, 24.9, 2],
    [3, 6, 48.0, 60.7, 22.7, 5],
    [3, 8, 54.8, 64.8, 18.4, 13],
    [4, 4, 39.5, 75.5, 7.1, 1.5],
    [4, 6, 43.4, 76.1, 6.5, 5],
    [4, 8, 50.12, 77.5, 5.1, 12],
  ])(
    "has i, ψ, ε and half of the EAD for n = %i, T = %i",
    (n, loopHours, iDeg, psiDeg, elevationDeg, eadDeg) => {
      const design = designOf(n, loopHours);
      expectWithin(design.inclinationDeg, iDeg, 0.1);
      const psi = psiOf(design, n === 4 ? 2 : 1);
      const elevation = elevationAtAngleDeg(psi, design.radiusKm);
      if (psiDeg === null) expect(elevation).toBeLessThan(0);
      else {
        expectWithin(psi, psiDeg, 0.1);
        expectWithin(elevation, elevationDeg, 0.1);
      }
      // What is printed is between a third and two thirds of the whole.
      expectWithin(eadDeg / loopShapes(surveyed({ n, loopHours }))[0].eadDeg, 1 / 2, 1 / 6);
    },
  );
});

const ascending = (anDeg, ...masDeg) => masDeg.map((maDeg) => [anDeg, maDeg]);
const steps = (count, stepDeg, firstDeg = 0) =>
  Array.from({ length: count }, (_, at) => firstDeg + at * stepDeg);

describe.each([
  {
    preset: "n4",
    row: [4, 18, 40, 51, 78, 127, 48873],
    formulas: (i) => [Math.PI - 2 * i, acos(-(sin(i) ** 2))],
    listed: [0, 180].flatMap((an) => ascending(an, ...steps(9, 40))),
  },
  {
    preset: "n6",
    row: [6, 16, 67.5, 48, 71, 109, 44700],
    formulas: (i) => [acos(sin(i) ** 2 - 0.5 * cos(i) ** 2), acos(-(sin(i) ** 2) + 0.5 * cos(i) ** 2)],
    listed: [
      ...ascending(0, ...steps(6, 67.5)),
      ...ascending(240, ...steps(5, 67.5, 45)),
      ...ascending(120, ...steps(5, 67.5, 22.5)),
    ],
  },
  {
    preset: "n8",
    row: [8, 15, 96, 50, 54, 107, 42549],
    // The paper prints 0.5 for this cos 45°.
    formulas: (i) => [acos(sin(i) ** 2), acos(-(sin(i) ** 2) + cos(45 * RAD) * cos(i) ** 2)],
    listed: [
      ...ascending(0, 0, 96, 192, 288),
      ...ascending(270, 24, 120, 216, 312),
      ...ascending(180, 48, 144, 240, 336),
      ...ascending(90, 72, 168, 264),
    ],
  },
  {
    preset: "n8-two-tracks",
    row: [8, 18, 80, 61, 40, 122, 48873],
    formulas: (i) => [acos(sin(i) ** 2), 2 * i],
    listed: [0, 90].flatMap((an) => [
      ...ascending(an, ...steps(5, 80)),
      ...ascending(an + 180, ...steps(4, 80, 40)),
    ]),
  },
  {
    preset: "n8-four-tracks",
    row: [8, 24, 60, 71, 27, 142, 60553],
    formulas: (i) => [acos(sin(i) ** 2), 2 * i],
    listed: [0, 90, 180, 270].flatMap((an) => ascending(an, ...steps(6, 60))),
  },
])("$preset", ({ preset, row, formulas, listed }) => {
  const { scene, survey } = presetSurvey(preset);
  const sheet = orbitSheet(scene.orbits);
  const { sameHemisphereDeg, oppositeHemisphereDeg } = apexSeparations(survey.constellation.loops);

  it("follows the formulas of Table 2.2.1", () => {
    const [first, second] = formulas(sheet.inclinationDeg * RAD);
    expectWithin(sameHemisphereDeg, first / RAD, 1e-6);
    expectWithin(oppositeHemisphereDeg, second / RAD, 1e-6);
  });

  it("has its row of Table 2.2.2", () => {
    const [loops, satellites, stepDeg, iDeg, firstDeg, secondDeg, heightKm] = row;
    expect([survey.loops.length, sheet.satellites.length]).toEqual([loops, satellites]);
    expect(sheet.satellites[1].meanAnomalyDeg).toBe(stepDeg);
    expect([sheet.inclinationDeg, sameHemisphereDeg].map(Math.round)).toEqual([iDeg, firstDeg]);
    // The paper doubles an inclination that it has rounded already.
    expectWithin(oppositeHemisphereDeg, secondDeg, 1);
    expectWithin(sheet.altitudeKm, heightKm, 2.5);
  });

  it("has the listed satellites", () => {
    expect(sheet.satellites.map((satellite) => [satellite.nodeLonDeg, satellite.meanAnomalyDeg])).toEqual(
      listed,
    );
  });

  it("is where its elements put it, and elsewhere if an is taken for the RAAN", () => {
    const missKm = ({ id, elements }, raanDeg) => {
      const node = raanDeg * RAD - siderealAngleRad(EPOCH_MS);
      const [u, i] = [elements.meanAnomalyDeg * RAD, elements.inclinationDeg * RAD];
      const { x, y, z } = survey.constellation.stateOf(id, EPOCH_MS).positionKm;
      return Math.hypot(
        x - elements.semiMajorAxisKm * (cos(node) * cos(u) - sin(node) * sin(u) * cos(i)),
        y - elements.semiMajorAxisKm * (sin(node) * cos(u) + cos(node) * sin(u) * cos(i)),
        z - elements.semiMajorAxisKm * sin(u) * sin(i),
      );
    };
    for (const satellite of sheet.satellites)
      expect(missKm(satellite, satellite.elements.raanDeg)).toBeLessThan(0.001);
    const [first, second] = sheet.satellites;
    expect(missKm(second, second.nodeLonDeg + first.elements.raanDeg)).toBeGreaterThan(10_000);
    expect(sheet.planes).toBe(
      new Set(sheet.satellites.map(({ elements }) => elements.raanDeg.toFixed(3))).size,
    );
  });
});

const ring = (latDeg, count, firstDeg = 0) =>
  steps(count, 360 / count, firstDeg).map((lonDeg) => ({ latDeg, lonDeg }));
const zigzag = (count) => (latDeg) => [...ring(latDeg, count / 2), ...ring(-latDeg, count / 2, 360 / count)];
const POLES = [...ring(90, 1), ...ring(-90, 1)];

describe("the appendix", () => {
  it.each([
    [
      "A1.1.1",
      1,
      (latDeg) => [...ring(90, 1), ...ring(-latDeg, 3)],
      { 10: 80, 19: 71, 19.5: 70.5, 20: 70.7, 30: 73.9, 40: 76.9, 50: 79.7, 60: 82.4, 70: 85, 80: 87.5 },
    ],
    [
      "A1.1.2",
      1,
      zigzag(4),
      { 10: 80.6, 20: 73.9, 30: 70.9, 35.25: 70.5, 40: 70.8, 50: 72.8, 60: 76.1, 70: 80.3, 80: 85 },
    ],
    ["A1.2.1", 1, () => [...POLES, ...ring(0, 3)], { 0: 63.4 }],
    [
      // The larger of ψ3 and ψ4.
      "A1.2.2",
      1,
      (latDeg) => steps(5, 72).map((lonDeg) => ({ latDeg: latDeg * cos(2 * lonDeg * RAD), lonDeg })),
      { 50: 71.07, 55: 70.12, 58.5: 69.66, 60: 70.36, 70: 75.54 },
    ],
    ["A1.3.1", 1, () => [...POLES, ...ring(0, 4)], { 0: 54.74 }],
    [
      "A1.3.2",
      1,
      zigzag(6),
      { 10: 80, 20: 70, 30: 60, 35.25: 54.74, 40: 56.6, 50: 61.8, 60: 68.2, 70: 75.2, 80: 82.5 },
    ],
    ["A1.4.1", 2, (latDeg) => [...POLES, ...zigzag(6)(latDeg)], { 19.5: 70.5 }],
    [
      "A1.4.2",
      2,
      zigzag(8),
      { 20: 76.2, 25: 75.2, 30.75: 74.86, 35.25: 75, 40: 75.5, 45: 76.4, 50: 77.4, 55: 78.6 },
    ],
    [
      "A1.4.3",
      2,
      (latDeg) => [...ring(latDeg, 4), ...ring(-latDeg, 4)],
      { 20: 73.9, 25: 72, 30: 70.9, 35.25: 70.5, 40: 70.8, 45: 71.6, 50: 72.8, 55: 74.3 },
    ],
  ])("has every ψ of %s within 0.1°", (_, fold, pointsAt, printed) => {
    for (const [latDeg, psiDeg] of Object.entries(printed)) {
      expectWithin(coverageAngle(pointsAt(Number(latDeg)), fold).angleDeg, psiDeg, 0.1);
    }
  });

  it.each([40, 50, 55])(
    "has formulas that hold at %i° once their roots and brackets are restored",
    (latDeg) => {
      const i = latDeg * RAD;
      const psi = (points, fold) => coverageAngle(points, fold).angleDeg * RAD;
      expectWithin(psi(zigzag(4)(latDeg), 1), acos(sin(i) / sqrt(1 + 4 * tan(i) ** 2)), 1e-9);
      expectWithin(psi(zigzag(6)(latDeg), 1), i + atan(1 / (4 * tan(i))), 1e-9);
      expectWithin(psi(zigzag(8)(latDeg), 2), acos(sin(i) / sqrt(1 + 8 * tan(i) ** 2)), 1e-9);
      expectWithin(psi([...ring(latDeg, 4), ...ring(-latDeg, 4)], 2), i + atan(1 / (2 * tan(i))), 1e-9);
      // A1.1.2, without the square that the paper puts on cos(π/3).
      const loops = ring(latDeg, 3).map(({ lonDeg }) => ({ apexLatDeg: latDeg, apexLonDeg: lonDeg }));
      expectWithin(
        apexSeparations(loops).sameHemisphereDeg * RAD,
        acos(sin(i) ** 2 - cos(Math.PI / 3) * cos(i) ** 2),
        1e-9,
      );
    },
  );
});

describe("what the paper overlooks", () => {
  it.each([
    ["n4", 2.1],
    ["n8-two-tracks", 4.1],
  ])("the satellites of %s collide at %f km/s, at a crossing point", (preset, speedKmS) => {
    const { closestApproachKm, closestApproach, crossingLatDeg } = analyseDesign({
      orbits: loadConfig(preset).orbits,
    });
    expect(closestApproachKm).toBe(0);
    expectWithin(closestApproach.relativeSpeedKmS, speedKmS, 0.05);
    expectWithin(Math.abs(closestApproach.place.latDeg), crossingLatDeg, 0.03);
  });

  it("12 more pairs of n8-four-tracks meet over the equator", () => {
    const { constellation } = presetSurvey("n8-four-tracks").survey;
    const meetings = pairsOf(constellation.satellites).filter((satellites) => {
      const statesAt = (timeMs) => ({
        timeMs,
        values: satellites
          .map((id) => constellation.stateOf(id, timeMs))
          .flatMap(({ positionKm: p, velocityKmS: v }) => [p.x, p.y, p.z, v.x, v.y, v.z]),
      });
      const pair = { satellites, statesAt, stateOf: constellation.stateOf };
      const { distanceKm, place } = closestApproach(pair, EPOCH_MS, EPOCH_MS + constellation.repeatS * 1000);
      return distanceKm < 0.001 && Math.abs(place.latDeg) < 0.001;
    });
    expect(meetings).toHaveLength(12);
  });

  it.each([
    [2, 4, 40],
    [4, 8, 75],
  ])("an eccentricity of 0.001 parts those of n = %i, T = %i by about %i km", (n, loopHours, apartKm) => {
    const { constellation, fromMs, toMs } = surveyed({
      n,
      loopHours,
      separation: { minKm: 1, eccentricity: 0.001 },
    });
    expectWithin(closestApproach(constellation, fromMs, toMs).distanceKm, apartKm, 3);
  });

  it.each([
    ["n4", 47],
    ["n6", 39],
    ["n8", 31],
  ])("the GSO separation of %s is about %i°, and least at a handover", (preset, angleDeg) => {
    const { survey } = presetSurvey(preset);
    const found = gsoSeparation(survey);
    expect(Math.round(found.angleDeg)).toBe(angleDeg);
    expect(survey.constellation.passesOf(found.loop, found.timeMs - 2, found.timeMs + 2)).toHaveLength(2);
  });

  it("the ground track drifts under SGP4, unless the orbits are fitted against it", () => {
    const parameters = { n: 2, loopHours: 4, trackLongitudesDeg: [0], minSeparationKm: 0 };
    const fitted = orbitsOfDesign({ ...parameters, propagator: "sgp4" }, EPOCH_MS);
    const ideal = orbitSheet({ ...fitted, kind: "ideal" });
    const satellites = fitted.satellites.map((set, at) => ({
      ...set,
      ...ideal.satellites[at].elements,
      meanMotionRevDay: 86_400 / ideal.periodS,
    }));
    const strayedDeg = (orbits) => {
      const constellation = createConstellation(orbits);
      const [{ samples }] = driftReport(
        { ...constellation, loops: constellation.loops.slice(0, 1) },
        EPOCH_MS,
      );
      return samples.map(({ eastDeg }) => Math.abs(eastDeg));
    };
    const [, month, year] = strayedDeg({ ...fitted, satellites });
    expectWithin(month, 0.75, 0.25);
    expectWithin(year, 6.5, 2.5);
    expect(strayedDeg(fitted)[2]).toBeLessThan(1);
  });

  it("the EAD over a whole loop is 4.2° and 21.9° where 2° and 13° are printed", () => {
    expectWithin(loopShapes(surveyed({ n: 2, loopHours: 4 }))[0].eadDeg, 4.2, 0.05);
    expectWithin(loopShapes(surveyed({ n: 2, loopHours: 8 }))[0].eadDeg, 21.9, 0.05);
  });

  it("Table 2.1 has three slips", () => {
    expectWithin(designOf(1, 6).inclinationDeg, 65.53, 0.005);
    expectWithin(designOf(4, 8).inclinationDeg, 50.12, 0.005);
    expectWithin(elevationAtAngleDeg(psiOf(designOf(3, 8), 1), designOf(3, 8).radiusKm), 18.4, 0.05);
  });
});
