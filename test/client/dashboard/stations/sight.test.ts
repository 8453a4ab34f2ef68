import { expect, it } from "vitest";
import { sampleHolds } from "../../../../client/dashboard/charts/samples.ts";
import { sightOf } from "../../../../client/dashboard/stations/sight.ts";
import { EPOCH_MS, run, scene } from "../samples.ts";

const [svalbard] = scene.stations;

it("lowers the frequency while the delay grows, by the same share", () => {
  const [before, now, after] = [-500, 0, 500].map((offsetMs) =>
    sightOf(run, svalbard, "S3", EPOCH_MS + 10_000_000 + offsetMs),
  );
  const growth = (after.delayMs - before.delayMs) / 1000;
  expect(growth).toBeGreaterThan(0);
  expect(now.dopplerKHz).toBeCloseTo(-growth * 11_950_000, 3);
});

it("charts both sides of a handover, with a break between and time always rising", () => {
  const range = { fromMs: EPOCH_MS, toMs: EPOCH_MS + 20_000_000 };
  const holds = run.constellation
    .passesOf("L1", range.fromMs, range.toMs)
    .map((pass) => ({ ...pass, startMs: pass.entryMs, endMs: pass.exitMs }));
  const samples = sampleHolds(run, svalbard, holds, range);
  const at = samples.findIndex(({ sight }) => !sight);
  expect(samples[at + 1].timeMs).toBe(holds[1].startMs);
  expect(samples[at + 1].sight.elevationDeg).toBeCloseTo(samples[at - 1].sight.elevationDeg, 3);
  expect(samples[at + 1].sight.dopplerKHz - samples[at - 1].sight.dopplerKHz).toBeGreaterThan(1);
  expect(samples.every(({ timeMs }, index) => index === 0 || timeMs > samples[index - 1].timeMs)).toBe(true);
});
