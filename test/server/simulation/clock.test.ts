import fc from "fast-check";
import { expect, it } from "vitest";
import { Clock } from "../../../server/simulation/kernel/clock.ts";
import { EPOCH_MS } from "../../support/headless.ts";

function clockOnFakeTime() {
  const wall = { ms: 1234.5, monotonicMs: () => wall.ms, utcMs: () => Number.NaN };
  return { wall, clock: new Clock(EPOCH_MS, 1, wall) };
}

it("depends only on the last anchor, however often it is read or its rate changed", () => {
  const change = fc.record({
    rate: fc.integer({ min: 1, max: 100_000 }),
    forMs: fc.integer({ min: 0, max: 5000 }),
  });
  fc.assert(
    fc.property(fc.array(change, { maxLength: 200 }), (changes) => {
      const { wall, clock } = clockOnFakeTime();
      let expectedMs = EPOCH_MS;
      for (const { rate, forMs } of changes) {
        clock.set({ rate, paused: false });
        wall.ms += forMs;
        expectedMs += rate * forMs;
        expect(clock.now()).toBe(expectedMs);
      }
      expect(clock.now()).toBe(expectedMs);
    }),
  );
});

it("stands still while paused, and resumes at the rate that it had", () => {
  const { wall, clock } = clockOnFakeTime();
  clock.set({ rate: 60 });
  wall.ms += 1000;
  expect(clock.now()).toBe(EPOCH_MS);
  clock.set({ paused: false });
  wall.ms += 1000;
  expect(clock.now()).toBe(EPOCH_MS + 60_000);
});

it("starts a new era at a jump, and at nothing else", () => {
  const { clock } = clockOnFakeTime();
  const { era } = clock.anchor;
  clock.set({ rate: 5, paused: false, timeMs: EPOCH_MS + 1 });
  expect(clock.anchor.era).toBe(era);
  clock.jump(EPOCH_MS - 1);
  expect(clock.anchor.era).not.toBe(era);
  expect(clock.now()).toBe(EPOCH_MS - 1);
});
