import type { Site } from "../../../shared/orbit/earth.ts";
import { clearsMask, maskOf } from "../../../shared/orbit/horizon.ts";
import { type Look, loopLooksAt, observerAt } from "../../../shared/orbit/look.ts";
import { dopplerHz, HZ_PER_MHZ } from "../../../shared/orbit/radio.ts";
import { outAt, outagesOf } from "../../../shared/protocol/outages.ts";
import type { Station } from "../../../shared/protocol/scene.ts";
import { isoTime } from "../../../shared/time/units.ts";
import { csvLine } from "../formats/csv.ts";
import { checkSize, type ExportJob, instantsOf } from "./sampling.ts";

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));

const LOOK_COLUMNS: Record<string, (look: Look, carrierHz: number) => number> = {
  azimuthDeg: (look) => rounded(look.azimuthDeg, 4) % 360,
  elevationDeg: (look) => rounded(look.elevationDeg, 4),
  rangeKm: (look) => rounded(look.rangeKm, 3),
  rangeRateKmS: (look) => rounded(look.rangeRateKmS, 6),
  downlinkDopplerHz: (look, carrierHz) => rounded(dopplerHz(carrierHz, look.rangeRateKmS), 1),
};

/** Where a site must point for each of these loops, step by step, as CSV. */
export function* pointingText(
  job: ExportJob,
  site: Site & Partial<Station>,
  loops: readonly string[],
): Generator<string> {
  const { scene, constellation, fromMs, toMs } = job;
  checkSize(job, loops.length);
  const observer = observerAt(site);
  const mask = maskOf(site, scene.minElevationDeg);
  const outages = outagesOf(scene).filter(({ target }) => target === site.name);
  const carrierHz = (site.carriers ?? scene.carriers).downlinkMHz * HZ_PER_MHZ;
  yield csvLine(["time", "loop", "satellite", "usable", ...Object.keys(LOOK_COLUMNS)]);
  for (const timeMs of instantsOf(job, job.stepMs)) {
    const time = isoTime(timeMs);
    const inService = outAt(outages, timeMs).length === 0;
    for (const look of loopLooksAt(constellation, observer, timeMs)) {
      if (!loops.includes(look.loop)) continue;
      const isHeld = look.satellite !== null;
      const cells = Object.values(LOOK_COLUMNS).map((cell) => (isHeld ? cell(look, carrierHz) : null));
      yield csvLine([
        time,
        look.loop,
        look.satellite,
        isHeld && inService && clearsMask(mask, look),
        ...cells,
      ]);
    }
    job.progress((timeMs - fromMs) / (toMs - fromMs + 1));
  }
}
