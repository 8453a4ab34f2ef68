import type { Station } from "../../../shared/protocol/scene.ts";
import type { Run } from "../feed/feed.ts";
import type { Hold, Range } from "../feed/use-plan.ts";
import { type Sight, sightOf } from "../stations/sight.ts";

const SAMPLES = 240;

export interface Sample {
  readonly timeMs: number;
  /** Undefined breaks the line: at a handover, and below the horizon. */
  readonly sight: Sight | undefined;
}

/** A station's sight of one loop's holders over a range, with both sides of every handover. */
export function sampleHolds(
  run: Run,
  station: Station,
  holds: readonly Hold[],
  { fromMs, toMs }: Range,
): Sample[] {
  return holds.flatMap(({ satellite, startMs, endMs }) => {
    const [firstMs, lastMs] = [Math.max(startMs, fromMs), Math.min(endMs - 2, toMs)];
    if (lastMs <= firstMs) return [];
    const steps = Math.ceil((SAMPLES * (lastMs - firstMs)) / (toMs - fromMs));
    const samples = Array.from({ length: steps + 1 }, (_, step) => {
      const timeMs = firstMs + ((lastMs - firstMs) * step) / steps;
      const sight = sightOf(run, station, satellite, timeMs);
      return { timeMs, sight: sight && sight.elevationDeg >= 0 ? sight : undefined };
    });
    return [...samples, { timeMs: lastMs + 1, sight: undefined }];
  });
}
