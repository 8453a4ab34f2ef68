import { expect, it } from "vitest";
import { DesignError, fewestSatellites, sweepDesigns } from "../../../shared/analysis/library.ts";
import { bestOf } from "../../../shared/analysis/sweep.ts";

const WANTED = { elevationDeg: 5, fold: 2, gsoSeparationDeg: 10 };

it("rates the paper's designs, and passes on why a loopHours makes none", () => {
  const [refused, one, two] = sweepDesigns({ n: [2], loopHours: [5, 8], tracks: [1, 2] }, WANTED);
  expect(refused).toBeInstanceOf(DesignError);
  expect(one).toMatchObject({ satellites: 9, meets: false });
  expect(two).toMatchObject({ satellites: 18, trackLongitudesDeg: [0, 90], meets: false });
  expect(two.worstElevationDeg).toBeCloseTo(4.31, 1);
});

it.each([
  WANTED,
  { elevationDeg: 20, fold: 1, gsoSeparationDeg: 10 },
  { elevationDeg: 5, fold: 1, gsoSeparationDeg: 45 },
])("finds the fewest satellites that a sweep of every size finds, for %o", (wanted) => {
  const range = { n: [2, 3, 4], tracks: [1, 2] };
  const all = range.n.flatMap((n) => {
    const loopHours = Array.from({ length: 10 }, (_, extra) => ((n + 1) * 24) / (2 * n + 3 + extra));
    return [...sweepDesigns({ ...range, n: [n], loopHours }, wanted)];
  });
  expect(bestOf(all)).toMatchObject({ meets: true });
  expect(fewestSatellites(range, wanted)).toEqual(bestOf(all));
});

it("finds none when none will do", () => {
  expect(fewestSatellites({ n: [1], tracks: [1] }, { ...WANTED, fold: 3 })).toBeNull();
});
