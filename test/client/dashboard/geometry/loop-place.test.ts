import { expect, it } from "vitest";
import { placesKeyOf } from "../../../../client/dashboard/geometry/loop-place.ts";
import { traceLoop } from "../../../../client/dashboard/geometry/traces.ts";
import { describeLoopPlace } from "../../../../client/dashboard/panels/loops/use-loop-places.ts";
import { longitudeText } from "../../../../client/dashboard/wording/quantities.ts";
import { loadConfig } from "../../../../server/input/configs/load-config.ts";
import { createConstellation } from "../../../../shared/orbit/orbits.ts";
import { molniyaConfig } from "../../../support/molniya.ts";
import { hour, run } from "../samples.ts";

const at = (loaded, hours) => ({ run: loaded, timeMs: Date.parse(hour(hours)) });

it("gives a design's loop one place, which is never worked out again", () => {
  expect(describeLoopPlace(at(run, 1), "L1")).toBe("51°N 45°W");
  expect(placesKeyOf(at(run, 100))).toBe(placesKeyOf(at(run, 1)));
});

it("puts a loop that has several places where it is drawn, pass by pass", () => {
  const scene = loadConfig(molniyaConfig());
  const molniya = { scene, constellation: createConstellation(scene.orbits) };
  const instants = [1, 13].map((hours) => at(molniya, hours));
  const texts = instants.map((now) => describeLoopPlace(now, "North"));
  for (const [index, { timeMs }] of instants.entries()) {
    const [top] = traceLoop(molniya.constellation, "North", timeMs).toSorted((a, b) => b.latDeg - a.latDeg);
    expect(texts[index]).toBe(`63°N ${longitudeText(top.lonDeg)}, one of 2 places`);
  }
  expect(texts[0]).not.toBe(texts[1]);
  expect(placesKeyOf(instants[0])).not.toBe(placesKeyOf(instants[1]));
});
