import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { deriveDesign } from "../../../shared/orbit/design.ts";

const derive = (n, loopHours, trackLongitudesDeg = [0]) => deriveDesign({ n, loopHours, trackLongitudesDeg });

describe("deriveDesign", () => {
  it.each([
    [[0, 4], "n must be a whole number from 1"],
    [[2, 12], "below 12"],
    [[2, Number.NaN], "above 0"],
    [[2, 5], "needs 14.4 satellites per track. Use 4.8 (15 satellites) or 5.142857 (14 satellites)."],
    [[2, 0.001], "needs 72000 satellites"],
    [[2, 4, []], "needs a longitude"],
    [[2, 4, [0, 180]], "form the same loops"],
  ])("refuses %j", (parameters, message) => {
    expect(() => derive(...parameters)).toThrow(message);
  });

  it("accepts every loopHours that its errors suggest", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 8 }), fc.integer({ min: 50, max: 1400 }), (n, hundredths) => {
        try {
          derive(n, hundredths / 100);
        } catch (error) {
          const suggestions = [...error.message.matchAll(/([\d.]+) \((\d+) satellites\)/g)];
          expect(suggestions).not.toEqual([]);
          for (const [, hours, count] of suggestions) {
            expect(derive(n, Number(hours)).satellitesPerTrack).toBe(Number(count));
          }
        }
      }),
    );
  });
});
