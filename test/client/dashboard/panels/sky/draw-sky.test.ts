import { expect, it } from "vitest";
import { rimOf } from "../../../../../client/dashboard/panels/sky/draw-sky.ts";
import { separationDeg } from "../../../../../shared/orbit/antenna-beam.ts";

it.each([0, 45, 88, 90])(
  "puts a beam's rim half its width from its axis at an elevation of %d°",
  (elevationDeg) => {
    const beam = { azimuthDeg: 350, elevationDeg, widthDeg: 12 };
    for (const direction of rimOf(beam)) expect(separationDeg(beam, direction)).toBeCloseTo(6, 6);
  },
);
