import { InputError, quoted, refusalOf } from "../../../shared/errors/input-error.ts";
import type { ElementSet } from "../../../shared/orbit/element-set.ts";
import { DAY_MS } from "../../../shared/time/units.ts";
import { type CatalogueEntry, catalogNumberOf, checkEphemerisType, elementSetOf } from "./catalogue-entry.ts";

export interface TleLine {
  readonly text: string;
  readonly number: number;
}

export interface TleLines {
  readonly title?: TleLine | undefined;
  readonly first?: TleLine | undefined;
  readonly second?: TleLine | undefined;
}

const LINE_LENGTH = 69;
/** A TLE's two-digit years run from 1957, the year of the first satellite. */
export const FIRST_YEAR = 1957;
const BLANK_COLUMNS = { 1: [2, 9, 18, 33, 44, 53, 62, 64], 2: [2, 8, 17, 26, 34, 43, 52] };
const ANGLE = /^ *\d*\.\d{4}$/;
const EXPONENTIAL = /^([ +-])([ \d]{5})([ +-]\d)$|^ +$/;

export function checksumOf(line: string): number {
  let sum = 0;
  for (let at = 0; at < LINE_LENGTH - 1; at++) {
    const digit = line.charCodeAt(at) - 48;
    sum += digit >= 0 && digit <= 9 ? digit : Number(line[at] === "-");
  }
  return sum % 10;
}

/** Returns whether the line has a checksum. Text after column 69 and a space is a comment, and is ignored. */
function checkLine(line: string, kind: 1 | 2, ignoreChecksums: boolean): boolean {
  const wayOut = "Copy it again, with its spaces as they were.";
  if (line.length < LINE_LENGTH - 1 || line.charAt(LINE_LENGTH).trim() !== "") {
    throw new InputError(
      `this line has ${line.length} characters, and a TLE's has ${LINE_LENGTH}. ${wayOut}`,
    );
  }
  const shifted = BLANK_COLUMNS[kind].find((column) => line[column - 1] !== " ");
  if (shifted) throw new InputError(`column ${shifted} of a TLE's line ${kind} must be a space. ${wayOut}`);
  const given = line.charAt(LINE_LENGTH - 1).trim();
  if (given === "" || ignoreChecksums || given === String(checksumOf(line))) return given !== "";
  throw new InputError(
    `the checksum is ${quoted(given)}, but the line adds up to ${checksumOf(line)}, so it was changed or damaged. ` +
      "Fetch it again, or correct the last digit.",
  );
}

/** Columns count from 1, and include the last. */
function field(line: string, first: number, last: number, form: RegExp, what: string): string {
  const text = line.slice(first - 1, last);
  if (form.test(text)) return text;
  throw new InputError(`columns ${first} to ${last} must hold the ${what}, not ${quoted(text)}.`);
}

/** `-11606-4` is -0.11606e-4. */
function exponential(text: string): number {
  const digits = text.slice(1, 6).replaceAll(" ", "0");
  return Number(`${text.charAt(0).trim()}0.${digits}e${text.slice(6).trim() || 0}`) + 0;
}

function fullYear(twoDigits: string): number {
  return FIRST_YEAR + ((Number(twoDigits) + 2000 - FIRST_YEAR) % 100);
}

function epochOf(line: string): number {
  const text = field(line, 19, 32, /^[ \d]\d *\d+\.\d{8}$/, "epoch");
  const year = fullYear(text.slice(0, 2));
  const day = Number(text.slice(2));
  // Sets from the turn of a year are sometimes dated day 0, or day 366 of a common year.
  if (day >= 367) throw new InputError(`the epoch is on day ${Math.floor(day)}, which no year has.`);
  return Date.UTC(year, 0, 0) + day * DAY_MS;
}

function firstHalf(
  line: string,
): Pick<ElementSet, "objectId" | "epochMs" | "bstar" | "meanMotionDot" | "meanMotionDdot"> {
  checkEphemerisType(line.charAt(62).trim());
  const [, year, launch] = /^(\d\d)(\d{3}[A-Z]{1,3}) *$/.exec(line.slice(9, 17)) ?? [];
  return {
    ...(year ? { objectId: `${fullYear(year)}-${launch}` } : {}),
    epochMs: epochOf(line),
    meanMotionDot: Number(field(line, 34, 43, /^[ +0-]\.\d{8}$/, "mean motion's first derivative")),
    meanMotionDdot: exponential(field(line, 45, 52, EXPONENTIAL, "mean motion's second derivative")),
    bstar: exponential(field(line, 54, 61, EXPONENTIAL, "drag term")),
  };
}

function numberIn(line: TleLine | undefined): number | undefined {
  return line && catalogNumberOf(line.text.slice(2, 7).trim());
}

function entryOf(
  title: TleLine | undefined,
  first: TleLine,
  second: TleLine,
  ignoreChecksums: boolean,
): CatalogueEntry {
  const identity = { name: title?.text, catalogNumber: numberIn(first) ?? numberIn(second) };
  let line = first.number;
  try {
    const firstSummed = checkLine(first.text, 1, ignoreChecksums);
    if (numberIn(first) === undefined) field(first.text, 3, 7, /^\d+$/, "catalogue number");
    const half = firstHalf(first.text);
    line = second.number;
    const { text } = second;
    const secondSummed = checkLine(text, 2, ignoreChecksums);
    if (numberIn(second) !== identity.catalogNumber) {
      throw new InputError(
        `line 1 is of satellite ${identity.catalogNumber}, but line 2 of ${quoted(text.slice(2, 7))}. Pair them again.`,
      );
    }
    const elements = elementSetOf(identity, {
      inclinationDeg: Number(field(text, 9, 16, ANGLE, "inclination")),
      raanDeg: Number(field(text, 18, 25, ANGLE, "right ascension of the node")),
      eccentricity: Number(`0.${field(text, 27, 33, /^ *\d+$/, "eccentricity").replaceAll(" ", "0")}`),
      argPerigeeDeg: Number(field(text, 35, 42, ANGLE, "argument of perigee")),
      meanAnomalyDeg: Number(field(text, 44, 51, ANGLE, "mean anomaly")),
      meanMotionRevDay: Number(field(text, 53, 63, /^ *\d*\.\d{8}$/, "mean motion")),
      ...half,
    });
    if (ignoreChecksums || (firstSummed && secondSummed))
      return { line: first.number, elements, ...identity };
    const warning = "this line has no checksum, so damage to it would not show.";
    return { line: firstSummed ? line : first.number, elements, warning, ...identity };
  } catch (error) {
    return { line, fault: refusalOf(error), ...identity };
  }
}

/** The record of a name and two lines, any of which may be missing. */
export function tleEntryOf({ title, first, second }: TleLines, ignoreChecksums: boolean): CatalogueEntry {
  if (first && second) return entryOf(title, first, second, ignoreChecksums);
  const half = first ?? second;
  const missing = first
    ? "this line 1 has no line 2."
    : second
      ? "this line 2 has no line 1."
      : "no TLE follows this name.";
  const fault = `${missing} Is the file cut short?`;
  return { line: (half ?? title)?.number ?? 1, name: title?.text, catalogNumber: numberIn(half), fault };
}

/** A name as a 3LE may write it, without the 0 that numbers its line. Undefined if that leaves nothing. */
export function titleOf(text: string | undefined, number: number): TleLine | undefined {
  const name = text?.trim().replace(/^0(\s+|$)/, "");
  return name ? { text: name, number } : undefined;
}
