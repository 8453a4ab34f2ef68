import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import { DAY_MS, EARLIEST_MS, LATEST_MS, MINUTE_MS, SECOND_MS } from "../../../shared/time/units.ts";
import { LEAP_MIDNIGHTS_MS, taiMinusUtcMs, WHOLE_SECONDS_SINCE_MS } from "./leap-seconds.ts";

/** Gives TAI, counted as Date counts UTC, for a minute of a time system's calendar and the seconds into it. */
export type ToTai = (minuteMs: number, seconds: number) => number;

/** TAI less each uniform system. Galileo, QZSS and NavIC keep GPS's seconds (RINEX 3.05, time systems). */
const BEHIND_TAI_MS = new Map([
  ["TAI", 0],
  ["TT", -32_184],
  ["GPS", 19_000],
  ["GAL", 19_000],
  ["QZS", 19_000],
  ["IRN", 19_000],
  ["BDT", 33_000],
]);

const CCSDS_EPOCH =
  /^(\d{4})-(?:(\d\d)-(\d\d)|(\d{3}))T([01]\d|2[0-3]):([0-5]\d):(\d\d(?:\.\d*)?)(?:Z|\+00:?00)?$/i;

const utcToTai: ToTai = (minuteMs, seconds) => minuteMs + taiMinusUtcMs(minuteMs) + seconds * SECOND_MS;

/** Throws an InputError for a system that is not read. */
export function timeSystemNamed(name: string): ToTai {
  if (name.toUpperCase() === "UTC") return utcToTai;
  const behindMs = BEHIND_TAI_MS.get(name.toUpperCase());
  if (behindMs === undefined) {
    throw new InputError(`the time system ${quoted(name)} is not read. Use UTC, TAI, GPS or TT.`);
  }
  return (minuteMs, seconds) => {
    if (minuteMs >= WHOLE_SECONDS_SINCE_MS) return minuteMs + behindMs + seconds * SECOND_MS;
    throw new InputError(`before 1972, ${name} is no whole number of seconds from UTC. Use UTC.`);
  };
}

/** The start of a day, or NaN if the calendar has no such day in the years that the product accepts. */
export function midnightOf(year: number, month: number, day: number): number {
  const midnightMs = Date.UTC(year, month - 1, day);
  const isInMonth = month >= 1 && month <= 12 && day >= 1 && midnightMs < Date.UTC(year, month, 1);
  return isInMonth && year > 99 && midnightMs >= EARLIEST_MS && midnightMs < LATEST_MS
    ? midnightMs
    : Number.NaN;
}

function midnightOfOrdinal(year: number, day: number): number {
  const midnightMs = midnightOf(year, 1, 1) + (day - 1) * DAY_MS;
  return day >= 1 && midnightMs < Date.UTC(year + 1, 0, 1) ? midnightMs : Number.NaN;
}

/** TAI for a CCSDS time, which has a calendar date or a day of the year. */
export function parseEpoch(text: string, toTai: ToTai): number {
  const [, year, month, day, ordinal, hours, minutes, seconds] = CCSDS_EPOCH.exec(text) ?? [];
  if (!year) throw new InputError(`${quoted(text)} is no CCSDS time. Write it like 2026-01-01T00:00:00.000.`);
  const midnightMs = ordinal
    ? midnightOfOrdinal(Number(year), Number(ordinal))
    : midnightOf(Number(year), Number(month), Number(day));
  if (Number.isNaN(midnightMs)) throw new InputError(`${quoted(text)} is no date in the calendar.`);
  const minuteMs = midnightMs + (Number(hours) * 60 + Number(minutes)) * MINUTE_MS;
  // Exactly 60 is also how a program may round 59.9999 up, so it needs no leap second.
  const isValid =
    Number(seconds) <= 60 ||
    (Number(seconds) < 61 && toTai === utcToTai && LEAP_MIDNIGHTS_MS.includes(minuteMs + MINUTE_MS));
  if (!isValid) throw new InputError(`${quoted(text)} lies in no leap second that is known. Check the time.`);
  return toTai(minuteMs, Number(seconds));
}
