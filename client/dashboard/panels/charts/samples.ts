import type { Station } from "../../../../shared/protocol/scene.ts";
import type { LoadedScene } from "../../../../shared/protocol/targets.ts";
import type { Interval } from "../../../../shared/time/interval.ts";
import { lookFrom, type StationLook } from "../../geometry/station-look.ts";
import type { Hold } from "../../state/use-plan.ts";

const SAMPLES = 240;

export interface Sample {
  readonly timeMs: number;
  /** Undefined breaks the line: at a handover, and below the horizon. */
  readonly look: StationLook | undefined;
}

/** Look angles from a station to one loop's holders over a range, with both sides of every handover. */
export function sampleHolds(
  run: LoadedScene,
  station: Station,
  holds: readonly Hold[],
  { fromMs, toMs }: Interval,
): Sample[] {
  return holds.flatMap(({ satellite, startMs, endMs }) => {
    const [firstMs, lastMs] = [Math.max(startMs, fromMs), Math.min(endMs - 2, toMs)];
    if (lastMs <= firstMs) return [];
    const steps = Math.ceil((SAMPLES * (lastMs - firstMs)) / (toMs - fromMs));
    const samples = Array.from({ length: steps + 1 }, (_, step) => {
      const timeMs = firstMs + ((lastMs - firstMs) * step) / steps;
      const look = lookFrom(run, station, satellite, timeMs);
      return { timeMs, look: look && look.elevationDeg >= 0 ? look : undefined };
    });
    return [...samples, { timeMs: lastMs + 1, look: undefined }];
  });
}
