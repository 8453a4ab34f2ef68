import { rowAt } from "../../../shared/orbit/interpolation.ts";
import type { Orientation } from "./frames.ts";

/** One row of an Earth-orientation file. */
export interface OrientationDay {
  /** Unlike UT1 − UTC, this does not jump at a leap second. */
  readonly ut1MinusTaiMs: number;
  readonly poleXArcsec: number;
  readonly poleYArcsec: number;
}

export interface EarthOrientation {
  readonly file: string;
  readonly format: string;
  /** The TAI of each of `days`, rising. */
  readonly timesMs: readonly number[];
  readonly days: readonly OrientationDay[];
}

/** Linear between two days. Beyond the file's ends, the nearest day's values hold. */
export function orientationAt({ timesMs, days }: EarthOrientation, taiMs: number): Orientation {
  const at = Math.min(rowAt(timesMs, taiMs), days.length - 2);
  const [fromMs = 0, toMs = 0] = [timesMs[at], timesMs[at + 1]];
  const share = Math.max(0, Math.min(1, (taiMs - fromMs) / (toMs - fromMs)));
  const between = (key: keyof OrientationDay): number =>
    (1 - share) * (days[at]?.[key] ?? 0) + share * (days[at + 1]?.[key] ?? 0);
  return {
    ut1Ms: taiMs + between("ut1MinusTaiMs"),
    poleXArcsec: between("poleXArcsec"),
    poleYArcsec: between("poleYArcsec"),
  };
}
