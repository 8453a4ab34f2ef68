import fc from "fast-check";
import { expect, it } from "vitest";
import { zenithOf } from "../../../shared/analysis/ground.ts";
import { EQUATORIAL_RADIUS_KM } from "../../../shared/orbit/earth.ts";
import {
  GSO_RADIUS_KM,
  worstGsoSeparationDeg,
  worstSeparationDeg,
} from "../../../shared/orbit/gso-separation.ts";
import { angleDeg, dot, scale, subtract } from "../../../shared/orbit/vector.ts";
import { anyPlace, spreadPlaces } from "../../support/surveys.ts";

const anyPosition = fc
  .tuple(anyPlace, fc.integer({ min: 8000, max: 80_000 }))
  .map(([place, radiusKm]) => scale(zenithOf(place), radiusKm));
const GRID = spreadPlaces(1500);

/** The least angle from `a` to any of `others`: over a grid of places, and then over finer ones round the best. */
function bruteForceDeg(a, others) {
  const angleFrom = (place) => {
    const up = zenithOf(place);
    if (dot(a, up) < EQUATORIAL_RADIUS_KM) return 180;
    const at = scale(up, EQUATORIAL_RADIUS_KM);
    const seen = others.filter((b) => dot(b, up) >= EQUATORIAL_RADIUS_KM);
    return Math.min(180, ...seen.map((b) => angleDeg(subtract(a, at), subtract(b, at))));
  };
  const bestOf = (places) =>
    places.map((place) => ({ place, angle: angleFrom(place) })).sort((p, q) => p.angle - q.angle)[0];
  let best = bestOf(GRID);
  for (const shrink of [3, 6, 15, 40, 100, 300]) {
    const { latDeg, lonDeg } = best.place;
    const near = spreadPlaces(300).map((step) => ({
      latDeg: latDeg + step.latDeg / shrink,
      lonDeg: lonDeg + step.lonDeg / shrink,
    }));
    best = bestOf([best.place, ...near]);
  }
  return best.angle;
}

function expectJustBelow(closedDeg, searchedDeg) {
  expect(closedDeg).toBeLessThanOrEqual(searchedDeg + 1e-6);
  // A grid can miss a sliver of the Earth that sees both.
  if (searchedDeg < 180) expect(searchedDeg - closedDeg).toBeLessThan(0.5);
}

it("gives the least angle between two satellites that brute force finds", () => {
  fc.assert(
    fc.property(anyPosition, anyPosition, (a, b) =>
      expectJustBelow(worstSeparationDeg(a, b), bruteForceDeg(a, [b])),
    ),
  );
});

it("gives the least angle to the GSO arc that brute force finds over places and the whole arc", () => {
  fc.assert(
    fc.property(anyPosition, (position) => {
      const meridianDeg = (Math.atan2(position.y, position.x) * 180) / Math.PI;
      const arc = Array.from({ length: 72 }, (_, at) =>
        scale(zenithOf({ latDeg: 0, lonDeg: meridianDeg + 5 * at }), GSO_RADIUS_KM),
      );
      expectJustBelow(worstGsoSeparationDeg(position), bruteForceDeg(position, arc));
    }),
    { numRuns: 40 },
  );
});

it("is 0° over the equator, and 180° for two that no place sees together", () => {
  expect(worstGsoSeparationDeg({ x: 55_000, y: 0, z: 0 })).toBe(0);
  expect(worstSeparationDeg({ x: 55_000, y: 0, z: 0 }, { x: -55_000, y: 0, z: 0 })).toBe(180);
});
