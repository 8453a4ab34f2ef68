import fc from "fast-check";
import { expect } from "vitest";
import { loadConfig } from "../../server/input/configs/load-config.ts";
import { surveyOf } from "../../shared/analysis/survey.ts";
import { createConstellation } from "../../shared/orbit/orbits.ts";
import { EPOCH_MS } from "./designs.ts";

export const PAPER_PRESETS = ["n4", "n6", "n8", "n8-two-tracks", "n8-four-tracks"];

export function surveyed(orbits) {
  return surveyOf(
    createConstellation({ kind: "ideal", epochMs: EPOCH_MS, trackLongitudesDeg: [0], ...orbits }),
    EPOCH_MS,
  );
}

export function presetSurvey(preset) {
  const scene = loadConfig(preset);
  return { scene, survey: surveyed(scene.orbits) };
}

export function expectWithin(actual, expected, tolerance) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

/** Places spread evenly over the Earth, along a Fibonacci spiral. */
export function spreadPlaces(count) {
  return Array.from({ length: count }, (_, at) => ({
    latDeg: (Math.asin((2 * at + 1) / count - 1) * 180) / Math.PI,
    lonDeg: ((at * 137.50776405) % 360) - 180,
    altM: 0,
  }));
}

export const anyPlace = fc.record({
  latDeg: fc.integer({ min: -9000, max: 9000 }).map((value) => value / 100),
  lonDeg: fc.integer({ min: -18_000, max: 18_000 }).map((value) => value / 100),
  altM: fc.constant(0),
});
