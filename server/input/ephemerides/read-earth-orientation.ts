import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import { DAY_MS, isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import { filledLines } from "../files/lines.ts";
import { MEBIBYTE } from "../files/read-bytes.ts";
import { readText } from "../files/read-text.ts";
import type { Warn } from "../files/warnings.ts";
import { withPlace } from "./cursor.ts";
import type { EarthOrientation, OrientationDay } from "./earth-orientation.ts";
import { type DayTexts, orientationFormatOf } from "./earth-orientation-formats.ts";
import { taiMinusUtcMs, utcOfTai } from "./leap-seconds.ts";
import { parseNumber } from "./numbers.ts";

/** The longest series, from 1962 on, takes 5 MiB. */
export const MAX_EARTH_ORIENTATION_BYTES = 32 * MEBIBYTE;
const MJD_OF_1970 = 40_587;
const MAX_STEP_DAYS = 10;
/** The pole has kept within 0.7″, and leap seconds keep UT1 − UTC within 0.9 s. These leave room for their end. */
const MAX_POLE_ARCSEC = 2;
const MAX_UT1_MINUS_UTC_S = 10;

const dateOf = (taiMs: number): string => isoTime(utcOfTai(taiMs)).slice(0, 10);

function bounded(text: string, what: string, limit: number, unit: string): number {
  const value = parseNumber(text, what);
  if (Math.abs(value) <= limit) return value;
  throw new InputError(`${what} is ${value}, which is too much. It must be in ${unit}.`);
}

function dayOf([mjd, poleX, poleY, ut1MinusUtc]: DayTexts): [taiMs: number, day: OrientationDay] {
  if (!/^\d{5}(\.\d+)?$/.test(mjd))
    throw new InputError(`the MJD must have five digits, not be ${quoted(mjd)}.`);
  const utcMs = (Number(mjd) - MJD_OF_1970) * DAY_MS;
  const offsetMs = taiMinusUtcMs(utcMs);
  const day = {
    poleXArcsec: bounded(poleX, "the pole's x", MAX_POLE_ARCSEC, "arcseconds"),
    poleYArcsec: bounded(poleY, "the pole's y", MAX_POLE_ARCSEC, "arcseconds"),
    ut1MinusTaiMs: bounded(ut1MinusUtc, "UT1-UTC", MAX_UT1_MINUS_UTC_S, "seconds") * SECOND_MS - offsetMs,
  };
  return [utcMs + offsetMs, day];
}

function checkStep(previousMs: number, taiMs: number): void {
  if (taiMs > previousMs && taiMs - previousMs <= MAX_STEP_DAYS * DAY_MS + SECOND_MS) return;
  throw new InputError(
    `${dateOf(taiMs)} follows ${dateOf(previousMs)}. The days must rise, by at most ${MAX_STEP_DAYS} at a time.`,
  );
}

/** Whether the text is an Earth-orientation file, told by the way it begins. */
export function isEarthOrientation(text: string): boolean {
  return orientationFormatOf(text) !== undefined;
}

/** `file` is the name to use in messages. */
export function parseEarthOrientation(text: string, file: string, warn: Warn): EarthOrientation {
  if (text.trim() === "") throw new InputError(`${file}: the file is empty. Did its download find nothing?`);
  const format = orientationFormatOf(text);
  if (!format) {
    throw new InputError(
      `${file}: this is no Earth-orientation file. Use the IERS's finals2000A or EOP C04, or CelesTrak's EOP file.`,
    );
  }
  const timesMs: number[] = [];
  const days: OrientationDay[] = [];
  let jump: string | undefined;
  withPlace(file, (cursor) => {
    for (const [, number, line] of filledLines(text)) {
      cursor.line = number;
      const texts = number >= format.firstLine && format.textsOf(line);
      if (!texts) continue;
      const [taiMs, day] = dayOf(texts);
      checkStep(timesMs.at(-1) ?? taiMs - DAY_MS, taiMs);
      if (Math.abs(day.ut1MinusTaiMs - (days.at(-1) ?? day).ut1MinusTaiMs) > SECOND_MS / 2) {
        jump ??= `${file}:${number}: UT1-UTC on ${dateOf(taiMs)} does not fit the leap seconds that are known.`;
      }
      timesMs.push(taiMs);
      days.push(day);
    }
    if (days.length < 2) throw new InputError("the file has fewer than two days. Is it cut short?");
  });
  if (jump) warn(`${jump} Times from then on may be a second out. Check the row, or update Loopkeeper.`);
  return { file, format: format.name, timesMs, days };
}

export function readEarthOrientation(file: string, warn: Warn): EarthOrientation {
  return parseEarthOrientation(readText(file, MAX_EARTH_ORIENTATION_BYTES), file, warn);
}

/** For example `2022-01-01 to 2023-08-28`. */
export function datesCovered({ timesMs }: EarthOrientation): string {
  return `${dateOf(timesMs[0] ?? 0)} to ${dateOf(timesMs.at(-1) ?? 0)}`;
}

/** The line that `check` prints about a good file. */
export function earthOrientationSummary(orientation: EarthOrientation): string {
  const { format, days } = orientation;
  return `a good Earth-orientation file (${format}), with ${days.length} days from ${datesCovered(orientation)}.`;
}
