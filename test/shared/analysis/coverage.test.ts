import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { lowestElevationDeg, zenithOf } from "../../../shared/analysis/ground.ts";
import { leastServed, nthHighest, onSphere } from "../../../shared/analysis/least-served.ts";
import {
  coverageAngle,
  InputError,
  worstElevation,
  worstFixedElevation,
} from "../../../shared/analysis/library.ts";
import { angleDeg, scale } from "../../../shared/orbit/vector.ts";
import {
  anyPlace,
  expectWithin,
  PAPER_PRESETS,
  presetSurvey,
  spreadPlaces,
  surveyed,
} from "../../support/surveys.ts";

const REFERENCE_DEG = 0.05;
const GRID = spreadPlaces(3000).map(zenithOf);
/** No place is farther than this from the grid. */
const GRID_DEG = 3;

const levelAt = (up, tracks, fold) =>
  nthHighest(
    tracks.map((track) => lowestElevationDeg(onSphere(up), track)),
    fold,
  );

describe("coverageAngle", () => {
  // Multiples of 45° give points that coincide, oppose each other or share a circle.
  const coarse = fc.record({
    latDeg: fc.constantFrom(-90, -45, 0, 45, 90),
    lonDeg: fc.nat(7).map((at) => at * 45),
  });

  it.each([
    ["any points", anyPlace],
    ["degenerate points", coarse],
  ])("finds a place that needs its angle, and no grid finds a worse, for %s", (_, place) => {
    fc.assert(
      fc.property(fc.array(place, { minLength: 1, maxLength: 9 }), fc.nat(), (points, draw) => {
        const fold = 1 + (draw % points.length);
        const zeniths = points.map(zenithOf);
        const needs = (up) =>
          -nthHighest(
            zeniths.map((zenith) => -angleDeg(zenith, up)),
            fold,
          );
        const found = coverageAngle(points, fold);
        expectWithin(needs(zenithOf(found)), found.angleDeg, 1e-6);
        expectWithin(found.angleDeg - Math.max(...GRID.map(needs)), GRID_DEG / 2, GRID_DEG / 2 + 1e-6);
      }),
      { numRuns: 60 },
    );
  });

  it("refuses a fold or a point that makes no sense", () => {
    const points = [{ latDeg: 0, lonDeg: 0 }];
    for (const fold of [0, 2, 0.5, Number.NaN]) expect(() => coverageAngle(points, fold)).toThrow(InputError);
    expect(() => coverageAngle([{ latDeg: 91, lonDeg: 0 }])).toThrow("points[0]");
  });
});

describe.each(PAPER_PRESETS)("the coverage of %s", (preset) => {
  const reference = JSON.parse(
    readFileSync(new URL(`../../reference/${preset}.json`, import.meta.url), "utf8"),
  );
  const { survey } = presetSurvey(preset);

  it.each([1, 2])("is the reference's for %i in view, at the place and time given", (fold) => {
    const worst = worstElevation(survey, fold);
    expectWithin(worst.elevationDeg, reference.design.worstElevationDeg[fold - 1], REFERENCE_DEG);
    const holders = survey.loops.map((loop) => [loop.holderAt(worst.timeMs).positionKm]);
    expectWithin(levelAt(zenithOf(worst), holders, fold), worst.elevationDeg, 1e-6);
  });

  it.each([1, 2])("is no better with %i fixed antennas, and no grid finds a worse place", (fold) => {
    const worst = worstFixedElevation(survey, fold);
    const tracks = survey.loops.map(({ pointsKm }) => pointsKm);
    expect(worst.elevationDeg).toBeLessThan(worstElevation(survey, fold).elevationDeg + 0.003);
    expectWithin(levelAt(zenithOf(worst), tracks, fold), worst.elevationDeg, 1e-6);
    expect(Math.min(...GRID.map((up) => levelAt(up, tracks, fold)))).toBeGreaterThan(
      worst.elevationDeg - 0.003,
    );
  });
});

it("solves holders at unlike heights exactly, as branch and bound confirms", () => {
  const holder = fc.tuple(anyPlace, fc.integer({ min: 20_000, max: 70_000 }));
  fc.assert(
    fc.property(
      fc.array(holder, { minLength: 3, maxLength: 10 }),
      fc.integer({ min: 1, max: 2 }),
      (holders, fold) => {
        const points = holders.map(([place, radiusKm]) => scale(zenithOf(place), radiusKm));
        const loops = points.map((positionKm) => ({ holderAt: () => ({ positionKm }) }));
        const bounded = leastServed(
          points.map((point) => [point]),
          fold,
        );
        expectWithin(worstElevation({ loops, timesMs: [0] }, fold).elevationDeg, bounded.elevationDeg, 0.003);
      },
    ),
    { numRuns: 40 },
  );
});

it("surveys one dwell of ideal orbits, and the whole repeat under SGP4", () => {
  const spanS = ({ fromMs, toMs }) => (toMs - fromMs) / 1000;
  const shaped = surveyed({ n: 2, loopHours: 4, separation: { minKm: 1, eccentricity: 0.01 } });
  expectWithin(spanS(shaped), shaped.constellation.dwellS, 0.001);
  const flown = presetSurvey("n4-flight").survey;
  expectWithin(spanS(flown), flown.constellation.repeatS, 0.001);
  expectWithin(worstElevation(flown).elevationDeg, 9.83, 0.3);
});
