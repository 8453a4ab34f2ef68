import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  MAX_INTERPOLATION_POINTS,
  stateInSegment,
  type TableSegment,
  tableSegmentSchema,
} from "../../../shared/orbit/table-segment.ts";
import { fromTeme } from "../../../shared/orbit/teme.ts";
import { distance } from "../../../shared/orbit/vector.ts";
import { circling, gapKm, HIGH_KM, MILLIMETRE_KM, START_MS, steps } from "../../support/ephemeris-files.ts";

function segmentOf(seconds: number[], stateAt: (second: number) => number[], changes = {}): TableSegment {
  const timesMs = seconds.map((second) => START_MS + second * 1000);
  return {
    startMs: timesMs[0],
    stopMs: timesMs.at(-1),
    frame: "earth-fixed",
    method: "lagrange",
    points: 8,
    timesMs,
    positionsKm: seconds.flatMap((second) => stateAt(second).slice(0, 3)),
    velocitiesKmS: seconds.flatMap((second) => stateAt(second).slice(3)),
    ...changes,
  };
}

const vectorOf = ([x, y, z]: number[]) => ({ x, y, z });

describe("a table segment", () => {
  it.each([
    ["lagrange", true],
    ["lagrange", false],
    ["hermite", true],
    ["hermite", false],
  ])(
    "by %s, with velocities: %s, is exact for any polynomial of its degree, on uneven steps",
    (method, hasVelocities) => {
      const anySteps = fc.array(fc.integer({ min: 30, max: 90 }), { minLength: 6, maxLength: 12 });
      const anyTerms = fc.array(fc.integer({ min: -1000, max: 1000 }), { minLength: 12, maxLength: 12 });
      fc.assert(
        fc.property(
          anySteps,
          anyTerms,
          fc.integer({ min: 2, max: 6 }),
          fc.nat(1000),
          (gaps, terms, points, share) => {
            const used = terms.slice(0, method === "hermite" && hasVelocities ? 2 * points : points);
            const truth = (second: number) => {
              const value = used.reduce((sum, term, power) => sum + term * (second / 1000) ** power, 0);
              const slope = used
                .slice(1)
                .reduce(
                  (sum, term, power) => sum + (term * (power + 1) * (second / 1000) ** power) / 1000,
                  0,
                );
              return [value, -value, 2 * value, slope, -slope, 2 * slope];
            };
            const seconds = gaps.map((_, at) => gaps.slice(0, at).reduce((sum, gap) => sum + gap, 0));
            const segment = segmentOf(seconds, truth, {
              method,
              points,
              ...(!hasVelocities && { velocitiesKmS: undefined }),
            });
            const sinceMs = seconds.at(-1) * share;
            const { positionKm, velocityKmS } = stateInSegment(segment, START_MS + sinceMs);
            expect(gapKm(positionKm, truth(sinceMs / 1000))).toBeLessThan(1e-7);
            expect(gapKm(velocityKmS, truth(sinceMs / 1000).slice(3))).toBeLessThan(1e-8);
          },
        ),
      );
    },
  );

  it.each([2, 3, 7, 8])(
    "with %i points passes through each row, and does not jump between them",
    (points) => {
      const segment = segmentOf(steps(0, 6000, 600), circling, { points });
      const at = (second: number) => stateInSegment(segment, START_MS + second * 1000).positionKm;
      for (const second of steps(0, 6000, 600)) expect(gapKm(at(second), circling(second))).toBe(0);
      for (const second of steps(300, 5700, 300))
        expect(distance(at(second - 0.001), at(second + 0.001))).toBeLessThan(0.02);
    },
  );

  it("in TEME is made Earth-fixed as SGP4's states are, but for the rounding of their time", () => {
    const segment = segmentOf(steps(0, 86_400, 600), (second) => circling(second, HIGH_KM), {
      frame: "teme",
    });
    for (const second of steps(0, 86_400, 1001)) {
      const [timeMs, truth] = [START_MS + second * 1000, circling(second, HIGH_KM)];
      const expected = fromTeme(vectorOf(truth), vectorOf(truth.slice(3)), timeMs);
      const { positionKm, velocityKmS } = stateInSegment(segment, timeMs);
      expect(distance(positionKm, expected.positionKm)).toBeLessThan(70 * MILLIMETRE_KM);
      expect(distance(velocityKmS, expected.velocityKmS)).toBeLessThan(1e-8);
    }
  });

  it("gives the same answer in any order, after JSON, and from only the rows nearby", () => {
    const whole = segmentOf(steps(0, 6000, 60), circling);
    const part = tableSegmentSchema.parse(
      JSON.parse(JSON.stringify(segmentOf(steps(2520, 4080, 60), circling))),
    );
    const timesMs = steps(START_MS + 3_000_000, START_MS + 3_600_000, 7001);
    const backwards = timesMs.toReversed().map((timeMs) => stateInSegment(part, timeMs));
    expect(backwards.reverse()).toEqual(timesMs.map((timeMs) => stateInSegment(whole, timeMs)));
  });

  it("stays finite with the most points, a year apart", () => {
    const segment = segmentOf(steps(0, 1e9, 3.2e7), () => [1, 2, 3, 0, 0, 0], {
      method: "hermite",
      points: MAX_INTERPOLATION_POINTS,
    });
    expect(gapKm(stateInSegment(segment, START_MS + 5e11).positionKm, [1, 2, 3])).toBeLessThan(1e-9);
  });

  it.each([59_999, 120_001, Number.NaN])("never answers outside its usable span, at %d ms", (sinceMs) => {
    const segment = segmentOf(steps(0, 600, 60), circling, {
      startMs: START_MS + 60_000,
      stopMs: START_MS + 120_000,
    });
    expect(() => stateInSegment(segment, START_MS + sinceMs)).toThrow(RangeError);
  });
});
