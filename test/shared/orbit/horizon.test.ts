import fc from "fast-check";
import { expect, it } from "vitest";
import { rimOf } from "../../../client/dashboard/panels/sky/draw-sky.ts";
import {
  clearsMask,
  horizonSchema,
  maskDegAt,
  maskMarginDeg,
  maskOutline,
} from "../../../shared/orbit/horizon.ts";

const horizonOf = (pairs) => pairs.map(([azimuthDeg, elevationDeg]) => ({ azimuthDeg, elevationDeg }));
const MASK = {
  minElevationDeg: 5,
  horizon: horizonOf([
    [20, 30],
    [90, 2],
    [180, 2],
    [180, 40],
    [340, 10],
  ]),
};

it.each([
  [55, 16],
  [100, 5],
  [179.999, 5],
  [180, 40],
  [260, 25],
  [0, 20],
  [350, 15],
  [360, 20],
])("at azimuth %d the mask is the higher of the skyline and the minimum, %d°", (azimuthDeg, elevationDeg) => {
  expect(maskDegAt(MASK, azimuthDeg)).toBeCloseTo(elevationDeg, 9);
});

it("a horizon of one point is level, and one with points at 0° and 360° may step at north", () => {
  expect(maskDegAt({ minElevationDeg: 0, horizon: horizonOf([[77, 12]]) }, 3)).toBe(12);
  const stepped = {
    minElevationDeg: 0,
    horizon: horizonOf([
      [0, 10],
      [360, 46],
    ]),
  };
  expect([0, 10, 350].map((azimuthDeg) => maskDegAt(stepped, azimuthDeg))).toEqual([10, 11, 45]);
});

it("a scene's horizon must be in order", () => {
  expect(horizonSchema.safeParse(MASK.horizon.toReversed()).success).toBe(false);
});

it("nothing within a direction's margin is on the other side of the mask", () => {
  const angle = (max) => fc.noBias(fc.integer({ min: 0, max: max * 100 })).map((whole) => whole / 100);
  const anyHorizon = fc
    .array(fc.tuple(angle(360), angle(80), angle(80)), { minLength: 1, maxLength: 8 })
    .map((steps) =>
      horizonOf(
        steps
          .sort(([a], [b]) => a - b)
          .flatMap(([azimuth, from, to]) => [
            [azimuth, from],
            [azimuth, to],
          ]),
      ),
    );
  fc.assert(
    fc.property(anyHorizon, angle(359), angle(90), (horizon, azimuthDeg, elevationDeg) => {
      const [mask, direction] = [
        { minElevationDeg: 5, horizon },
        { azimuthDeg, elevationDeg },
      ];
      const marginDeg = maskMarginDeg(mask, direction);
      const around =
        marginDeg === 0
          ? []
          : [0.3, 0.7, 0.999].flatMap((share) => rimOf({ ...direction, widthDeg: 2 * share * marginDeg }));
      expect(around.filter((other) => clearsMask(mask, other) !== clearsMask(mask, direction))).toEqual([]);
    }),
    { numRuns: 500 },
  );
});

it("the margin is small beside a wall, and large far from it", () => {
  expect(maskMarginDeg(MASK, { azimuthDeg: 179, elevationDeg: 30 })).toBeLessThan(1);
  expect(maskMarginDeg(MASK, { azimuthDeg: 120, elevationDeg: 30 })).toBeGreaterThan(10);
});

it("the outline keeps both ends of a step, in their order", () => {
  const outline = maskOutline(MASK).filter(({ azimuthDeg }) => Math.abs(azimuthDeg - 180) <= 1);
  expect(outline.map(({ elevationDeg }) => Math.round(elevationDeg))).toEqual([5, 5, 40, 40]);
});
