import fc from "fast-check";
import type { ElementSet } from "../../shared/orbit/element-set.ts";
import type { Fleet } from "../../shared/orbit/fleet-source.ts";
import { EPOCH_MS } from "./designs.ts";

/** A Tundra orbit, unless `changes` say otherwise. */
export function elementSet(id: string, changes: Partial<ElementSet> = {}): ElementSet {
  return {
    id,
    epochMs: EPOCH_MS,
    meanMotionRevDay: 1.0027,
    eccentricity: 0.27,
    inclinationDeg: 63.4,
    raanDeg: 0,
    argPerigeeDeg: 270,
    meanAnomalyDeg: 0,
    bstar: 0,
    meanMotionDot: 0,
    meanMotionDdot: 0,
    ...changes,
  };
}

/** Comes down about a day after its epoch. */
export const FALLING = elementSet("FALLING", { meanMotionRevDay: 16.2, eccentricity: 0.001, bstar: 0.02 });

/** A Molniya orbit whose perigee meets the ground some weeks after its epoch. */
export const SINKING = elementSet("SINKING", {
  meanMotionRevDay: 2.006,
  eccentricity: 0.757,
  raanDeg: 90,
  meanAnomalyDeg: 180,
});

export function fleetOf(satellites: ElementSet[], hemisphere: "north" | "south" = "north"): Fleet {
  const loops = [{ id: "L1", hemisphere, satellites: satellites.map(({ id }) => id) }];
  return { kind: "elements", epochMs: EPOCH_MS, satellites, loops };
}

const anyAngleDeg = fc.nat(3_599_999).map((steps) => steps / 10_000);

/** One to five satellites in unrelated orbits: Tundra, Molniya, quasi-zenith, medium and low. */
export const anySatellites = fc
  .array(
    fc.tuple(
      fc.constantFrom([1.0027, 0.27], [2.006, 0.71], [1.0027, 0.075], [2.13, 0.001], [14.2, 0.002]),
      fc.record({
        inclinationDeg: fc.integer({ min: 5, max: 110 }),
        raanDeg: anyAngleDeg,
        argPerigeeDeg: anyAngleDeg,
        meanAnomalyDeg: anyAngleDeg,
      }),
    ),
    { minLength: 1, maxLength: 5 },
  )
  .map((orbits) =>
    orbits.map(([[meanMotionRevDay, eccentricity], angles], index) =>
      elementSet(`F${index + 1}`, { meanMotionRevDay, eccentricity, ...angles }),
    ),
  );
