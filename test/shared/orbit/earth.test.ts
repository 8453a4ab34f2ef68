import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { positionOf, siteOf, wrapLongitudeDeg } from "../../../shared/orbit/earth.ts";

describe("the Earth", () => {
  it("has WGS-84's polar radius", () => {
    expect(positionOf({ latDeg: 90, lonDeg: 0, altM: 0 }).z).toBeCloseTo(6356.7523142, 6);
  });

  it("gives back the site of a position, from below sea level to beyond the orbits", () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const anySite = fc.record({
      latDeg: between(-90, 90),
      lonDeg: between(-179, 179),
      altM: between(-500, 7e7),
    });
    fc.assert(
      fc.property(anySite, (site) => {
        expect(siteOf(positionOf(site))).toEqual({
          latDeg: expect.closeTo(site.latDeg, 8),
          lonDeg: expect.closeTo(site.lonDeg, 8),
          altM: expect.closeTo(site.altM, 3),
        });
      }),
    );
  });

  it("puts the antimeridian at +180°", () => {
    expect([-180, 180, 540, 181, 360].map(wrapLongitudeDeg)).toEqual([180, 180, 180, -179, 0]);
  });
});
