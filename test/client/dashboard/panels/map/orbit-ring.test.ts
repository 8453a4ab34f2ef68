import { expect, it } from "vitest";
import { earthAngleRad, orbitRing } from "../../../../../client/dashboard/panels/map/globe/orbit-ring.ts";
import { clearanceKmOf } from "../../../../../shared/analysis/links.ts";
import { EQUATORIAL_RADIUS_KM } from "../../../../../shared/orbit/earth.ts";
import { subtract } from "../../../../../shared/orbit/vector.ts";
import { EPOCH_MS, run } from "../../samples.ts";

function inertial({ x, y, z }, timeMs) {
  const angle = earthAngleRad(timeMs);
  return { x: x * Math.cos(angle) - y * Math.sin(angle), y: x * Math.sin(angle) + y * Math.cos(angle), z };
}

it.each([1, 7, 30, 500])(
  "has a satellite on its inertial ring %d hours after the ring was drawn",
  (hours) => {
    const ring = orbitRing(run.constellation.stateOf("S5", EPOCH_MS)).map((point) =>
      inertial(point, EPOCH_MS),
    );
    const timeMs = EPOCH_MS + hours * 3_600_000;
    const satellite = inertial(run.constellation.stateOf("S5", timeMs).positionKm, timeMs);
    const offKm = ring
      .slice(1)
      .map(
        (end, index) =>
          EQUATORIAL_RADIUS_KM + clearanceKmOf(subtract(ring[index], satellite), subtract(end, satellite)),
      );
    // A chord of 3° lies 19 km inside a circle of 55,000 km.
    expect(Math.min(...offKm)).toBeLessThan(20);
  },
);
