import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { closestApproach } from "../../../shared/orbit/conjunction.ts";
import { deriveDesign } from "../../../shared/orbit/design.ts";
import { idealConstellation } from "../../../shared/orbit/ideal-source.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { distance } from "../../../shared/orbit/vector.ts";
import { DAY_MS, MINUTE_MS } from "../../../shared/time/units.ts";
import { EPOCH_MS } from "../../support/designs.ts";
import { anySatellites, fleetOf } from "../../support/fleets.ts";

const design = deriveDesign({ n: 2, loopHours: 4, trackLongitudesDeg: [0] });
const n4 = idealConstellation(design, EPOCH_MS);

describe("closestApproach", () => {
  it("finds that the partners of a handover collide at the crossing point", () => {
    const [outgoing, incoming] = n4.passesOf("L1", EPOCH_MS, EPOCH_MS + DAY_MS);
    const handoverMs = incoming?.entryMs ?? 0;
    const found = closestApproach(n4, handoverMs - 10 * MINUTE_MS, handoverMs + 10 * MINUTE_MS);
    expect(found?.distanceKm).toBeLessThan(1e-5);
    expect(Math.abs((found?.timeMs ?? 0) - handoverMs)).toBeLessThan(1);
    expect(found?.relativeSpeedKmS).toBeCloseTo(2.1, 1);
    expect(Math.abs(found?.place.latDeg ?? 0)).toBeCloseTo(design.crossingLatDeg, 0);
    expect(n4.passesOf("L1", handoverMs - 1, handoverMs)).toEqual([outgoing, incoming]);
  });

  it("gives the end of a span in which the closest pair is still closing", () => {
    const endMs = (n4.passesOf("L1", EPOCH_MS, EPOCH_MS)[0]?.exitMs ?? 0) - MINUTE_MS;
    const found = closestApproach(n4, endMs - 20 * MINUTE_MS, endMs);
    const places = n4.satellites.flatMap((id) => n4.stateOf(id, endMs)?.positionKm ?? []);
    const distances = places.flatMap((a, at) => places.slice(at + 1).map((b) => distance(a, b)));
    expect(found?.timeMs).toBe(endMs);
    expect(found?.distanceKm).toBeCloseTo(Math.min(...distances), 4);
  });

  it("is never beaten by sampling, whatever the orbits", () => {
    fc.assert(
      fc.property(
        anySatellites.filter(({ length }) => length > 1),
        (satellites) => {
          const fleet = createConstellation(fleetOf(satellites));
          const { distanceKm } = closestApproach(fleet, EPOCH_MS, EPOCH_MS + DAY_MS / 2);
          let sampledKm = Infinity;
          for (let timeMs = EPOCH_MS; timeMs <= EPOCH_MS + DAY_MS / 2; timeMs += MINUTE_MS / 2) {
            const places = fleet.satellites.flatMap((id) => fleet.stateOf(id, timeMs)?.positionKm ?? []);
            sampledKm = Math.min(
              sampledKm,
              ...places.flatMap((a, at) => places.slice(at + 1).map((b) => distance(a, b))),
            );
          }
          expect(distanceKm).toBeLessThan(sampledKm + 0.01);
          // At 16 km/s, the nearest sample is at most 15 s away.
          expect(distanceKm).toBeGreaterThan(sampledKm - 240);
        },
      ),
      { numRuns: 30 },
    );
  });

  it("finds nothing with one satellite", () => {
    expect(closestApproach({ ...n4, satellites: ["S1"] }, EPOCH_MS, EPOCH_MS + DAY_MS)).toBeUndefined();
  });
});
