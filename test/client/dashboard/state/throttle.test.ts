import { expect, it, onTestFinished, vi } from "vitest";
import { Throttle } from "../../../../client/dashboard/state/throttle.ts";

it("runs the first of many jobs at once, and the last after a rest", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const throttle = new Throttle(500);
  const done = [];
  for (const job of [1, 2, 3]) throttle.run(async () => void done.push(job));
  await vi.advanceTimersByTimeAsync(499);
  expect(done).toEqual([1]);
  await vi.advanceTimersByTimeAsync(5000);
  expect(done).toEqual([1, 3]);
});
