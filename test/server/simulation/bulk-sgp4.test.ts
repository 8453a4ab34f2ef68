import fc from "fast-check";
import { expect, it } from "vitest";
import { bulkSgp4 } from "../../../server/simulation/bulk-sgp4.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { stateIn } from "../../../shared/orbit/states.ts";
import { distance } from "../../../shared/orbit/vector.ts";
import { DAY_MS, HOUR_MS } from "../../../shared/time/units.ts";
import { EPOCH_MS } from "../../support/designs.ts";
import { anySatellites, elementSet, FALLING, fleetOf } from "../../support/fleets.ts";

const ONE_METRE_KM = 0.001;

it("gives the states of stateOf within a metre, and the same failures, through jumps and changes of tick", () => {
  const runs = fc.array(
    fc.tuple(fc.integer({ min: -900, max: 900 }), fc.constantFrom(100, 60_000, HOUR_MS)),
    { maxLength: 3 },
  );
  fc.assert(
    fc.property(anySatellites, runs, (satellites, jumps) => {
      const sets = [...satellites, FALLING];
      const fleet = createConstellation(fleetOf(sets));
      const statesAt = bulkSgp4(sets);
      for (const [days, tickMs] of [[0, HOUR_MS], ...jumps]) {
        for (let tick = 0; tick < 30; tick++) {
          const timeMs = EPOCH_MS + days * DAY_MS + tick * tickMs;
          const { values } = statesAt(timeMs);
          // Run backwards for long, a falling satellite is flung far out at a speed that means nothing.
          for (const [index, { id }] of (days < 0 ? satellites : sets).entries()) {
            const [bulk, single] = [stateIn(values, index), fleet.stateOf(id, timeMs)];
            expect(bulk === undefined).toBe(single === undefined);
            if (!bulk) continue;
            expect(distance(bulk.positionKm, single.positionKm)).toBeLessThan(ONE_METRE_KM);
            expect(distance(bulk.velocityKmS, single.velocityKmS)).toBeLessThan(1e-6);
          }
        }
      }
    }),
    { numRuns: 20 },
  );
});

it("gives exactly the same state whether it was worked out ahead or alone, also after memory has grown", () => {
  const sets = [elementSet("T")];
  const ticking = bulkSgp4(sets);
  for (let tick = 0; tick < 5; tick++) ticking(EPOCH_MS + tick * HOUR_MS);
  bulkSgp4(Array(20_000).fill(sets[0]))(EPOCH_MS);
  expect(ticking(EPOCH_MS + 50 * HOUR_MS)).toEqual(bulkSgp4(sets)(EPOCH_MS + 50 * HOUR_MS));
});

it.each([EPOCH_MS + 0.5, Date.UTC(2101, 0, 1), Number.NaN])("leaves the time %s to JavaScript", (timeMs) => {
  const orbits = fleetOf([elementSet("T")]);
  expect(createConstellation(orbits, bulkSgp4).statesAt(timeMs)).toEqual(
    createConstellation(orbits).statesAt(timeMs),
  );
});
