import fc from "fast-check";
import { expect, it } from "vitest";
import { siteFlag } from "../../../server/cli/flags/common-flags.ts";
import { siteOfLocator } from "../../../shared/orbit/maidenhead.ts";

it.each([
  ["JJ00", 0.5, 1],
  ["AA00aa", -90 + 1 / 48, -180 + 1 / 24],
  ["RR99XX", 90 - 1 / 48, 180 - 1 / 24],
  ["fn31PR", 41.729167, -72.708333],
])("%s is the middle of its square", (locator, latDeg, lonDeg) => {
  expect(siteOfLocator(locator)).toEqual({
    latDeg: expect.closeTo(latDeg, 5),
    lonDeg: expect.closeTo(lonDeg, 5),
    altM: 0,
  });
});

it("the locator of a place gives a point within half a square of it", () => {
  const STEPS = 18 * 10 * 24 * 10 * 24;
  const marksOf = (step) => {
    const letter = (place) => String.fromCharCode(65 + place);
    const digit = (size, base) => Math.floor(step / size) % base;
    return [
      letter(digit(57_600, 18)),
      digit(5760, 10),
      letter(digit(240, 24)),
      digit(24, 10),
      letter(digit(1, 24)),
    ];
  };
  fc.assert(
    fc.property(fc.nat(STEPS - 1), fc.nat(STEPS - 1), (east, north) => {
      const site = siteOfLocator(
        marksOf(east)
          .map((mark, at) => `${mark}${marksOf(north)[at]}`)
          .join(""),
      );
      expect(site.lonDeg).toBeCloseTo(((east + 0.5) / STEPS) * 360 - 180, 8);
      expect(site.latDeg).toBeCloseTo(((north + 0.5) / STEPS) * 180 - 90, 8);
    }),
  );
});

it.each(["JO", "JO6", "JO65h", "SO65", "JO65zz", "Oslo"])("%s is no locator", (text) => {
  expect(siteOfLocator(text)).toBeUndefined();
});

it("a SITE may be a locator, unless a station has that name", async () => {
  const station = { name: "JO65", latDeg: 1, lonDeg: 2 };
  expect(await siteFlag("--site", "JO65", [station])).toBe(station);
  expect(await siteFlag("--site", " JO66 ", [station])).toEqual({ latDeg: 56.5, lonDeg: 13, altM: 0 });
});
