import { expect, it } from "vitest";
import { lookFrom } from "../../../../client/dashboard/geometry/station-look.ts";
import { sampleHolds } from "../../../../client/dashboard/panels/charts/samples.ts";
import { EPOCH_MS, run, scene } from "../samples.ts";

const [svalbard] = scene.stations;

it("lowers the frequency while the delay grows, by the same share", () => {
  const [before, now, after] = [-500, 0, 500].map((offsetMs) =>
    lookFrom(run, svalbard, "S3", EPOCH_MS + 10_000_000 + offsetMs),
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
  const at = samples.findIndex(({ look }) => !look);
  expect(samples[at + 1].timeMs).toBe(holds[1].startMs);
  expect(samples[at + 1].look.elevationDeg).toBeCloseTo(samples[at - 1].look.elevationDeg, 3);
  expect(samples[at + 1].look.dopplerKHz - samples[at - 1].look.dopplerKHz).toBeGreaterThan(1);
  expect(samples.every(({ timeMs }, index) => index === 0 || timeMs > samples[index - 1].timeMs)).toBe(true);
});
