// Inside the product an instant is a number: UTC milliseconds since 1970, without leap seconds.
export const SECOND_MS = 1000;
export const MINUTE_MS = 60 * SECOND_MS;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

/** The instants that the product accepts: those with a four-digit year. */
export const EARLIEST_MS = Date.UTC(1000, 0, 1);
export const LATEST_MS = Date.UTC(9999, 0, 1);

/** ISO 8601 in UTC, to the nearest millisecond. */
export function isoTime(timeMs: number): string {
  return new Date(Math.round(timeMs)).toISOString();
}
