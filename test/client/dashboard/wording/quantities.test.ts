import { describe, expect, it } from "vitest";
import { countdownText, longitudeText } from "../../../../client/dashboard/wording/quantities.ts";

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
