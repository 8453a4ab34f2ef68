import { DateTime } from "luxon";
import { InputError, quoted } from "../errors/input-error.ts";
import { EARLIEST_MS, LATEST_MS, SECOND_MS } from "./units.ts";

const MAX_LENGTH = 100;
const LEAP_SECOND = /(T\d\d:?\d\d:?)60/;
// Luxon takes any two digits as the hours and the minutes of an offset.
const IMPOSSIBLE_OFFSET = /T.*[+-](2[4-9]|[3-9]\d|\d\d:?[6-9]\d)/;
// Luxon would give a bare time of day today's date, so that the result would depend on the computer's clock.
const STARTS_WITH_DATE = /^\d{4}(-\d\d-\d\d|-?\d{3}|\d{4}|-?W\d\d-?\d)(T|$)/;

/** Reads an ISO 8601 time. One without a zone is UTC, and second 60 is read as the next second. */
export function parseTime(text: string): number {
  const spelt = text
    .trim()
    .slice(0, MAX_LENGTH)
    .toUpperCase()
    .replace(/^(\d{4}-\d\d-\d\d) +(?=\d)/, "$1T")
    .replace(/ *UTC$| +Z$/, "Z")
    .replace(/(T[\d:.,]+) +(?=[+-]\d)/, "$1");
  const parsed = DateTime.fromISO(spelt.replace(LEAP_SECOND, "$159"), { zone: "utc", locale: "en-US" });
  const wellFormed = STARTS_WITH_DATE.test(spelt) && !IMPOSSIBLE_OFFSET.test(spelt);
  if (text.trim().length > MAX_LENGTH || !wellFormed || !parsed.isValid) {
    const cause =
      parsed.invalidReason === "unit out of range" ? "no date in the calendar" : "no ISO 8601 time";
    throw new InputError(`${quoted(text)} is ${cause}. Write it like 2026-01-01T00:00:00Z.`);
  }
  const timeMs = parsed.toMillis() + (LEAP_SECOND.test(spelt) ? SECOND_MS : 0);
  if (timeMs < EARLIEST_MS || timeMs >= LATEST_MS) {
    throw new InputError(`${quoted(text)} is out of range. Use a year from 1000 to 9998.`);
  }
  return timeMs;
}
