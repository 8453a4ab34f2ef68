import type { Site } from "../../../shared/orbit/earth.ts";
import { observerAt } from "../../../shared/orbit/look.ts";
import { loopLooksAt } from "../../../shared/orbit/loop-looks.ts";
import { dopplerHz, HZ_PER_MHZ } from "../../../shared/orbit/radio.ts";
import type { Station } from "../../../shared/protocol/scene.ts";
import { isoTime } from "../../../shared/time/units.ts";
import { csvLine } from "../formats/csv.ts";
import { checkSize, type ExportJob, instantsOf } from "./sampling.ts";

const TITLES = [
  "time",
  "loop",
  "satellite",
  "usable",
  "azimuthDeg",
  "elevationDeg",
  "rangeKm",
  "rangeRateKmS",
  "downlinkDopplerHz",
];

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));

/** Where a site must point for each of these loops, step by step, as CSV. */
export function* pointingText(
  job: ExportJob,
  site: Site & Partial<Station>,
  loops: readonly string[],
): Generator<string> {
  const { scene, constellation, fromMs, toMs } = job;
  checkSize(job, loops.length);
  const observer = observerAt(site);
  const minElevationDeg = site.minElevationDeg ?? scene.minElevationDeg;
  const carrierHz = (site.carriers ?? scene.carriers).downlinkMHz * HZ_PER_MHZ;
  yield csvLine(TITLES);
  for (const timeMs of instantsOf(job, job.stepMs)) {
    const time = isoTime(timeMs);
    for (const look of loopLooksAt(constellation, observer, timeMs)) {
      if (!loops.includes(look.loop)) continue;
      if (look.satellite === null) {
        yield csvLine([time, look.loop, null, false, null, null, null, null, null]);
        continue;
      }
      yield csvLine([
        time,
        look.loop,
        look.satellite,
        look.elevationDeg >= minElevationDeg,
        rounded(look.azimuthDeg, 4) % 360,
        rounded(look.elevationDeg, 4),
        rounded(look.rangeKm, 3),
        rounded(look.rangeRateKmS, 6),
        rounded(dopplerHz(carrierHz, look.rangeRateKmS), 1),
      ]);
    }
    job.progress((timeMs - fromMs) / (toMs - fromMs + 1));
  }
}
