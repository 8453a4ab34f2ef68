import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { linksOf } from "../../../../../client/dashboard/geometry/links.ts";
import { foldAt, footprintUnder } from "../../../../../client/dashboard/panels/map/flat/coverage.ts";
import { holderOf } from "../../../../../shared/orbit/constellation.ts";
import { lookAt, observerAt } from "../../../../../shared/orbit/look.ts";
import { boardOf, EPOCH_MS, occupancy, run } from "../../samples.ts";

const { constellation } = run;
const holders = constellation.loops.map(({ id }) => [id, holderOf(constellation, id, EPOCH_MS)]);

describe("the map's layers", () => {
  it("counts the loops that a place on WGS-84 sees, to within a third of a degree", () => {
    const states = holders.map(([, satellite]) => constellation.stateOf(satellite, EPOCH_MS));
    const footprints = states.map(({ positionKm }) => footprintUnder(positionKm, 5));
    const place = fc.record({
      latDeg: fc.integer({ min: -90, max: 90 }),
      lonDeg: fc.integer({ min: -180, max: 180 }),
    });
    fc.assert(
      fc.property(place, (site) => {
        const above = (limitDeg) =>
          states.filter((state) => lookAt(observerAt({ ...site, altM: 0 }), state).elevationDeg >= limitDeg)
            .length;
        expect(foldAt(footprints, site)).toBeGreaterThanOrEqual(above(5.3));
        expect(foldAt(footprints, site)).toBeLessThanOrEqual(above(4.7));
      }),
    );
  });

  it("draws links between lit loops alone, and marks one that is down", () => {
    const lit = holders.slice(0, 3).map(([loop, satellite]) => occupancy(loop, "lit", satellite));
    const board = boardOf(...lit, { type: "link", link: "L1-L3", up: false });
    expect(linksOf({ run, board, timeMs: EPOCH_MS }).map(({ name, usable }) => [name, usable])).toEqual([
      ["L1-L2", true],
      ["L1-L3", false],
      ["L2-L3", true],
    ]);
  });
});
