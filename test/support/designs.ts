import fc from "fast-check";
import { DAY_MS } from "../../shared/time/units.ts";

export const EPOCH_MS = Date.UTC(2026, 0, 1);

/** Any valid design, from the fewest satellites that close a loop upwards, with one to three tracks. */
export const anyDesign = fc
  .record({
    n: fc.integer({ min: 1, max: 6 }),
    extraSatellites: fc.integer({ min: 0, max: 30 }),
    tracks: fc.integer({ min: 1, max: 3 }),
    firstLonDeg: fc.integer({ min: -180, max: 180 }),
  })
  .map(({ n, extraSatellites, tracks, firstLonDeg }) => ({
    n,
    loopHours: ((n + 1) * 24) / (2 * n + 3 + extraSatellites),
    trackLongitudesDeg: Array.from(
      { length: tracks },
      (_, track) => firstLonDeg + (track * 360) / n / (tracks + 1),
    ),
  }));

/** Within 30 years of the epoch, either way. Drawn by the day, so that the instants spread over the span. */
export const anyTimeMs = fc
  .tuple(fc.integer({ min: -11_000, max: 11_000 }), fc.nat(DAY_MS))
  .map(([days, ms]) => EPOCH_MS + days * DAY_MS + ms);
