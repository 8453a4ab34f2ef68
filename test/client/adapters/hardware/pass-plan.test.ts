import fc from "fast-check";
import { expect, it } from "vitest";
import { type Pose, travelDeg } from "../../../../client/adapters/hardware/mount.ts";
import { type PassPath, planPass } from "../../../../client/adapters/hardware/pass-plan.ts";
import { TrackingPlan } from "../../../../client/adapters/hardware/tracking-plan.ts";
import { separationDeg } from "../../../../shared/orbit/antenna-beam.ts";

const PASS_MS = 600_000;

function mount(minAzimuthDeg: number, maxAzimuthDeg: number, maxElevationDeg = 90, slewDegS = 6) {
  const limits = { minAzimuthDeg, maxAzimuthDeg, minElevationDeg: 0, maxElevationDeg };
  return { limits, slewDegS, toleranceDeg: 0.5 };
}

function sweep(fromDeg: number, toDeg: number, startMs = 0, elevationDeg = 30): PassPath {
  const directionAt = (timeMs: number) => {
    const azimuthDeg = fromDeg + ((toDeg - fromDeg) * (timeMs - startMs)) / PASS_MS;
    return { azimuthDeg: (azimuthDeg + 720) % 360, elevationDeg };
  };
  return { startMs, endMs: startMs + PASS_MS, directionAt };
}

/** From east to west, passing `missDeg` north of the zenith. */
function overhead(missDeg: number, speedDegS: number): PassPath {
  const directionAt = (timeMs: number) => {
    const eastDeg = (speedDegS * (PASS_MS / 2 - timeMs)) / 1000;
    const azimuthDeg = ((Math.atan2(eastDeg, missDeg) * 180) / Math.PI + 360) % 360;
    return { azimuthDeg, elevationDeg: 90 - Math.hypot(eastDeg, missDeg) };
  };
  return { startMs: 0, endMs: PASS_MS, directionAt };
}

function fly(path: PassPath, on: ReturnType<typeof mount>, from?: Pose) {
  const plan = planPass(path, on, from);
  if (!plan) throw new Error("No plan.");
  const times = Array.from({ length: 1201 }, (_, step) => step * 500);
  const poses = times.map(plan.poseAt);
  const errorsDeg = times.map((timeMs) =>
    separationDeg(plan.poseAt(timeMs), path.directionAt(timeMs) as Pose),
  );
  const fastestDegS =
    2 * Math.max(...poses.slice(1).map((pose, step) => travelDeg(poses[step] as Pose, pose)));
  return { outages: plan.outages, times, poses, errorsDeg, worstDeg: Math.max(...errorsDeg), fastestDegS };
}

it("goes from 1° to 359° without a full turn, on a mount with 450°", () => {
  const { outages, poses, worstDeg } = fly(sweep(40, -40), mount(0, 450), {
    azimuthDeg: 40,
    elevationDeg: 30,
  });
  expect([poses[0]?.azimuthDeg, poses.at(-1)?.azimuthDeg, outages]).toEqual([400, 320, []]);
  expect(worstDeg).toBeLessThan(0.01);
});

it("flips over the zenith to avoid the end stop of a mount with 360°", () => {
  const { outages, poses, worstDeg } = fly(sweep(40, -40), mount(0, 360, 180));
  expect([poses[0], outages]).toEqual([{ azimuthDeg: 220, elevationDeg: 150 }, []]);
  expect(worstDeg).toBeLessThan(0.01);
});

it("waits at the end stop for a satellite that only just passes it", () => {
  expect(fly(sweep(40, -0.2), mount(0, 360)).outages).toEqual([]);
});

it("warns of an unwinding that no plan avoids", () => {
  const { outages } = fly(sweep(40, -40), mount(0, 360));
  expect(outages).toEqual([
    { cause: "slew", startMs: expect.closeTo(300_000, -4.1), endMs: expect.closeTo(360_000, -4.1) },
  ]);
});

it("starts the swing at the zenith early, and so keeps a satellite that chasing would lose", () => {
  const { outages, worstDeg, fastestDegS } = fly(overhead(0.02, 0.04), mount(-180, 450));
  expect(outages).toEqual([]);
  expect(worstDeg).toBeLessThan(0.5);
  expect(fastestDegS).toBeLessThanOrEqual(6 + 1e-9);
});

it("tips over the zenith without a swing if it can, and warns if it can do neither", () => {
  for (const missDeg of [0, 0.1]) {
    const tipped = fly(overhead(missDeg, 0.2), mount(0, 360, 180, 1));
    expect(tipped.outages).toEqual([]);
    expect(tipped.worstDeg).toBeLessThan(0.5);
  }
  expect(fly(overhead(0, 0.2), mount(0, 360, 90, 1)).outages).toMatchObject([{ cause: "slew" }]);
});

it("stays within any limits and slew rate, and misses only where it has warned", () => {
  const degrees = (min: number, max: number) => fc.integer({ min, max });
  const mounts = fc
    .tuple(degrees(-180, 90), degrees(90, 630), fc.constantFrom(45, 90, 180), degrees(1, 10))
    .map(([minDeg, spanDeg, topDeg, slewDegS]) => mount(minDeg, minDeg + spanDeg, topDeg, slewDegS));
  const paths = fc.oneof(
    fc
      .tuple(degrees(0, 359), degrees(-400, 400), degrees(5, 89))
      .map(([a, by, el]) => sweep(a, a + by, 0, el)),
    fc.tuple(degrees(-30, 30), degrees(1, 25)).map(([miss, speed]) => overhead(miss / 10, speed / 100)),
  );
  fc.assert(
    fc.property(mounts, paths, (on, path) => {
      const { outages, times, poses, errorsDeg, fastestDegS } = fly(path, on);
      const { minAzimuthDeg, maxAzimuthDeg, maxElevationDeg } = on.limits;
      const outside = ({ azimuthDeg, elevationDeg }: Pose) =>
        azimuthDeg < minAzimuthDeg ||
        azimuthDeg > maxAzimuthDeg ||
        elevationDeg < 0 ||
        elevationDeg > maxElevationDeg;
      const warned = (timeMs: number) =>
        outages.some(({ startMs, endMs }) => startMs <= timeMs && timeMs <= endMs);
      expect(poses.filter(outside)).toEqual([]);
      expect(fastestDegS).toBeLessThanOrEqual(on.slewDegS + 1e-9);
      expect(times.filter((timeMs, step) => (errorsDeg[step] ?? 0) > 0.55 && !warned(timeMs))).toEqual([]);
    }),
    { numRuns: 40 },
  );
});

it("sets out for the incoming satellite in time for the handover, and says what that costs", () => {
  const plan = new TrackingPlan([sweep(100, 100), sweep(160, 170, PASS_MS)], mount(0, 360));
  expect(plan.poseAt(0)?.azimuthDeg).toBe(100);
  expect(plan.outageAfter(0)).toEqual({ cause: "handover", startMs: PASS_MS - 10_000, endMs: PASS_MS });
  expect(plan.poseAt(PASS_MS - 10_001)?.azimuthDeg).toBe(100);
  expect(plan.poseAt(PASS_MS - 10_000)?.azimuthDeg).toBe(160);
  expect(plan.poseAt(2 * PASS_MS)).toBeUndefined();
});

it("waits where the next pass begins during a gap, at no cost", () => {
  const plan = new TrackingPlan([sweep(100, 100), sweep(160, 170, 2 * PASS_MS)], mount(0, 360));
  expect(plan.outageAfter(0)).toBeUndefined();
  expect(plan.poseAt(PASS_MS)?.azimuthDeg).toBe(160);
});
