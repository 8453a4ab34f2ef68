import type { Interval } from "../../../shared/time/interval.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";

// IERS Bulletin C: TAI − UTC was 10 s when 1972 began, and grew by a second just before each of these months.
export const WHOLE_SECONDS_SINCE_MS = Date.UTC(1972, 0, 1);
const FIRST_OFFSET_S = 10;
const MONTHS = `
  1972-07 1973-01 1974-01 1975-01 1976-01 1977-01 1978-01 1979-01 1980-01 1981-07 1982-07 1983-07 1985-07 1988-01
  1990-01 1991-01 1992-07 1993-07 1994-07 1996-01 1997-07 1999-01 2006-01 2009-01 2012-07 2015-07 2017-01`;

/** The midnight in UTC that follows each leap second. */
export const LEAP_MIDNIGHTS_MS: readonly number[] = MONTHS.trim()
  .split(/\s+/)
  .map((month) => Date.parse(`${month}-01T00:00:00Z`));

const offsetAfterMs = (leaps: number): number => (FIRST_OFFSET_S + leaps) * SECOND_MS;

export function taiMinusUtcMs(utcMs: number): number {
  return offsetAfterMs(LEAP_MIDNIGHTS_MS.findLastIndex((midnightMs) => midnightMs <= utcMs) + 1);
}

/** The product's time has no leap seconds, so an instant within one becomes the midnight that follows. */
export function utcOfTai(taiMs: number): number {
  const leaps =
    LEAP_MIDNIGHTS_MS.findLastIndex((midnightMs, at) => midnightMs + offsetAfterMs(at) <= taiMs) + 1;
  return Math.max(taiMs - offsetAfterMs(leaps), LEAP_MIDNIGHTS_MS[leaps - 1] ?? -Infinity);
}

/** An interval of UTC, cut at each leap second within it. Neighbours share the midnight. */
export function splitAtLeapSeconds({ fromMs, toMs }: Interval): Interval[] {
  const cutsMs = LEAP_MIDNIGHTS_MS.filter((midnightMs) => midnightMs > fromMs && midnightMs < toMs);
  return [fromMs, ...cutsMs].map((startMs, at) => ({ fromMs: startMs, toMs: cutsMs[at] ?? toMs }));
}
