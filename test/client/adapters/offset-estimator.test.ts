import fc from "fast-check";
import { expect, it } from "vitest";
import { OffsetEstimator } from "../../../client/adapters/session/offset-estimator.ts";

it("is never more wrong than the uncertainty that it states, however uneven the delays", () => {
  const delay = fc.integer({ min: 0, max: 400 });
  const exchanges = fc.array(fc.tuple(delay, delay), { minLength: 1, maxLength: 100 });
  fc.assert(
    fc.property(fc.integer(), fc.integer({ min: -90, max: 90 }), exchanges, (offsetMs, ppm, delays) => {
      const serverAt = (localMs: number) => offsetMs + localMs * (1 + ppm * 1e-6);
      const estimator = new OffsetEstimator();
      for (const [index, [upMs, downMs]] of delays.entries()) {
        const sentMs = 1000 * index;
        const receivedMs = sentMs + upMs + downMs;
        estimator.add({ sentMs, serverMs: serverAt(sentMs + upMs), receivedMs });
        const errorMs = Math.abs(receivedMs + estimator.offsetMs - serverAt(receivedMs));
        expect(errorMs).toBeLessThanOrEqual(estimator.uncertaintyMs(receivedMs) + 1e-6);
        expect(estimator.uncertaintyMs(receivedMs)).toBeLessThanOrEqual((upMs + downMs) / 2 + 0.1);
      }
    }),
  );
});

it("forgets a server that has restarted", () => {
  const estimator = new OffsetEstimator();
  estimator.add({ sentMs: 0, serverMs: 90_001, receivedMs: 2 });
  estimator.add({ sentMs: 1000, serverMs: 11, receivedMs: 1002 });
  expect(estimator.offsetMs).toBeCloseTo(-990, 6);
});
