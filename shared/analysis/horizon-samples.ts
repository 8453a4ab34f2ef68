import { separationDeg } from "../orbit/antenna-beam.ts";
import { clearsMask, type ElevationMask, maskMarginDeg } from "../orbit/horizon.ts";
import { type Direction, lookAt, type Observer } from "../orbit/look.ts";
import { SECOND_MS } from "../time/units.ts";
import type { LoopTrack } from "./survey.ts";

export interface HorizonSample {
  readonly timeMs: number;
  readonly isClear: boolean;
}

/**
 * Whether a loop's holder clears a mask, at the track's own instants and at more wherever it comes near the
 * mask's edge. The track's samples alone are minutes apart, and could pass over a mast.
 */
export function horizonSamples(track: LoopTrack, observer: Observer, mask: ElevationMask): HorizonSample[] {
  const samples: HorizonSample[] = [];
  let last: { timeMs: number; direction: Direction; marginDeg: number } | undefined;
  const advanceTo = (timeMs: number): void => {
    const state = track.holderAt(timeMs);
    if (!state) {
      last = undefined;
      return;
    }
    const direction = lookAt(observer, state);
    while (
      last &&
      timeMs - last.timeMs > SECOND_MS &&
      separationDeg(last.direction, direction) > last.marginDeg
    )
      advanceTo(Math.round((last.timeMs + timeMs) / 2));
    last = { timeMs, direction, marginDeg: maskMarginDeg(mask, direction) };
    samples.push({ timeMs, isClear: clearsMask(mask, direction) });
  };
  track.timesMs.forEach(advanceTo);
  return samples;
}
