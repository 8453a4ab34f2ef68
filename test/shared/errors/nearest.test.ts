import { expect, it } from "vitest";
import { nearestName, unknownName } from "../../../shared/errors/nearest.ts";

const NAMES = ["name", "latDeg", "lonDeg", "altM", "minElevationDeg", "Sydney", "S1", "L2", "pause"];

it.each([
  ["Sidney", "Sydney"],
  ["SYDNEY ", "Sydney"],
  ["nmae", "name"],
  ["2L", "L2"],
  ["paws", "pause"],
  ["lat", "latDeg"],
  ["latitude", "latDeg"],
  ["longitude", "lonDeg"],
  ["altitude", "altM"],
  ["elevation", "minElevationDeg"],
])("takes %j for %s", (given, meant) => {
  expect(nearestName(given, NAMES)).toBe(meant);
});

it.each(["xyzzy", "", "999", "Ouagadougou"])("makes no guess at %j, but lists what is valid", (given) => {
  expect(unknownName("key", given, NAMES)).toBe(`unknown key "${given}". Valid: ${NAMES.join(", ")}.`);
});

it("counts the rest of a long list", () => {
  const names = Array.from({ length: 500 }, (_, at) => `S${at + 1}`);
  expect(unknownName("satellite", "banana", names)).toMatch(/ S19, S20 and 480 more\.$/);
});
