import { describe, expect, it } from "vitest";
import {
  availabilityText,
  countdownText,
  durationText,
  longitudeText,
} from "../../../../client/dashboard/wording/quantities.ts";

describe("quantities", () => {
  it.each([
    [-5, "00:00:00"],
    [1, "00:00:01"],
    [14_360_682, "03:59:21"],
    [86_399_001, "1d 00:00:00"],
  ])("counts %d ms down as %s", (ms, text) => {
    expect(countdownText(ms)).toBe(text);
  });

  it("gives the prime meridian and the antimeridian no side", () => {
    expect([-135, -0.2, 45, 180].map(longitudeText)).toEqual(["135°W", "0°", "45°E", "180°"]);
  });
});

it.each([
  [0.4, "0.4 ms"],
  [90_000, "1 min 30 s"],
  [7_199_000, "2 h"],
  [14_360_682, "3 h 59 min"],
  [1_209_600_000, "14 d"],
])("writes %d ms as %j", (spanMs, text) => {
  expect(durationText(spanMs)).toBe(text);
});

it("never rounds an availability up to 100%", () => {
  expect([1, 0.999_999_9, 0.5].map(availabilityText)).toEqual(["100%", "99.999%", "50.000%"]);
});
