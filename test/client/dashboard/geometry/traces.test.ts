import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  centreLongitudeDeg,
  cutAtEdge,
  traceLoop,
  traceTracks,
} from "../../../../client/dashboard/geometry/traces.ts";
import { createConstellation } from "../../../../shared/orbit/orbits.ts";
import { EPOCH_MS, scene } from "../samples.ts";

const n4 = createConstellation(scene.orbits);
const fourTracks = createConstellation({
  ...scene.orbits,
  n: 1,
  loopHours: 8,
  trackLongitudesDeg: [0, 90, 180, 270],
});
const at = (latDeg, lonDeg) => ({ latDeg, lonDeg });

describe("the map's geography", () => {
  it("cuts a line where it crosses the antimeridian", () => {
    expect(cutAtEdge([at(0, 170), at(40, -150)], 0)).toEqual([
      [at(0, 170), at(10, 180)],
      [at(10, -180), at(40, -150)],
    ]);
  });

  it("never streaks across the map, wherever its middle is", () => {
    const place = fc.record({
      latDeg: fc.integer({ min: -90, max: 90 }),
      lonDeg: fc.integer({ min: -180, max: 360 }),
    });
    fc.assert(
      fc.property(
        fc.array(place, { minLength: 2 }),
        fc.integer({ min: -45, max: 45 }),
        (places, centreDeg) => {
          for (const piece of cutAtEdge(places, centreDeg)) {
            for (const [index, { latDeg, lonDeg }] of piece.entries()) {
              expect(Math.abs(latDeg)).toBeLessThanOrEqual(90);
              expect(Math.abs(lonDeg - (piece[index - 1]?.lonDeg ?? 0))).toBeLessThanOrEqual(180);
            }
          }
        },
      ),
    );
  });

  it("breaks a line where a satellite could not be propagated", () => {
    expect(cutAtEdge([at(0, 1), undefined, at(0, 3)], 0)).toEqual([[at(0, 1)], [at(0, 3)]]);
    const lost = { ...n4, stateOf: () => undefined };
    expect(cutAtEdge(traceLoop(lost, "L1", EPOCH_MS), 0)).toEqual([]);
  });

  it("traces each ground track once", () => {
    expect(traceTracks(n4, EPOCH_MS)).toHaveLength(1);
    expect(traceTracks(fourTracks, EPOCH_MS)).toHaveLength(4);
  });

  it("closes a loop", () => {
    const trace = traceLoop(n4, "L2", EPOCH_MS);
    expect(trace.at(-1).latDeg).toBeCloseTo(trace[0].latDeg, 3);
    expect(trace.at(-1).lonDeg).toBeCloseTo(trace[0].lonDeg, 3);
  });

  it("moves the middle off Greenwich only to keep a loop whole", () => {
    expect(centreLongitudeDeg(n4.loops)).toBe(0);
    const centreDeg = centreLongitudeDeg(fourTracks.loops);
    for (const { id } of fourTracks.loops) {
      expect(cutAtEdge(traceLoop(fourTracks, id, EPOCH_MS), centreDeg)).toHaveLength(1);
    }
  });
});
