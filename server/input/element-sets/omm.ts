import { InputError, quoted, refusalOf } from "../../../shared/errors/input-error.ts";
import { parseTime } from "../../../shared/time/parse-time.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import {
  type CatalogueEntry,
  catalogNumberOf,
  checkEphemerisType,
  elementSetOf,
  SGP4_XP,
} from "./catalogue-entry.ts";

/** The units are those that CCSDS 502.0 allows, and KVN may write after a value. */
const NUMBER_UNITS = {
  MEAN_MOTION: "rev/day",
  ECCENTRICITY: "",
  INCLINATION: "deg",
  RA_OF_ASC_NODE: "deg",
  ARG_OF_PERICENTER: "deg",
  MEAN_ANOMALY: "deg",
  BSTAR: "1/ER",
  MEAN_MOTION_DOT: "rev/day**2",
  MEAN_MOTION_DDOT: "rev/day**3",
};
/** What SGP4 takes for granted. JSON and CSV usually leave these out. */
const ASSUMED = { CENTER_NAME: "EARTH", REF_FRAME: "TEME", TIME_SYSTEM: "UTC" };
const SGP4_THEORY = /^(SGP\/SGP4|SGP4\/SDP4|S[GD]P4|TLE)$/i;

/** The keywords that are read. A file may hold any others. */
export const OMM_KEYWORDS: ReadonlySet<string> = new Set([
  ...["OBJECT_NAME", "OBJECT_ID", "NORAD_CAT_ID", "EPOCH"],
  ...["MEAN_ELEMENT_THEORY", "EPHEMERIS_TYPE", "BTERM", "AGOM"],
  ...Object.keys(NUMBER_UNITS),
  ...Object.keys(ASSUMED),
]);

const ASSUMED_PAIRS = Object.entries(ASSUMED);
const NUMBER = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?)(?:\s*\[(.*)\])?$/i;
const EPOCH =
  /^(\d{4}-(?:\d\d-\d\d|\d{3}))[T ](\d\d:\d\d:\d\d)(?:[.,](\d+))?(Z| ?UTC| ?[+-]\d\d(?::?\d\d)?)?$/i;

/** Keeps the microseconds, in which a low satellite moves up to 8 m. */
function epochOf(text: string): number {
  const [, date, time, fraction = "0", zone = "Z"] = EPOCH.exec(text) ?? [];
  if (!date) {
    throw new InputError(
      `EPOCH must be like 2026-01-01T00:00:00.000000, not ${quoted(text)}. ` +
        "If a spreadsheet rewrote it, use the file as it was downloaded.",
    );
  }
  const whole = `${date}T${time}${zone}`;
  // Date.parse is much quicker than parseTime, but reads 30 February as a day in March, so the day is checked.
  const quickMs = zone === "Z" && date.length === 10 && date >= "1957" ? Date.parse(whole) : Number.NaN;
  const wholeMs = new Date(quickMs).getUTCDate() === Number(date.slice(8)) ? quickMs : parseTime(whole);
  return wholeMs + Number(`0.${fraction}`) * SECOND_MS;
}

/** One orbit mean-elements message, in whichever notation it came. */
export class OmmRecord {
  readonly line: number;
  readonly #values = new Map<string, string>();
  #fault: string | undefined;

  constructor(line: number) {
    this.line = line;
  }

  get refused(): boolean {
    return this.#fault !== undefined;
  }

  has(keyword: string): boolean {
    return this.#values.has(keyword);
  }

  /** An empty value counts as none. */
  set(keyword: string, value: string): void {
    if (!OMM_KEYWORDS.has(keyword)) return;
    const text = value.trim();
    if (text === "") return;
    if (this.has(keyword)) this.refuse(`${keyword} is given twice. Remove one.`);
    else this.#values.set(keyword, text);
  }

  /** Marks the record as bad. The rest of it is still read, to learn which satellite it describes. */
  refuse(fault: string): void {
    this.#fault ??= fault;
  }

  toEntry(): CatalogueEntry {
    const { line } = this;
    if (this.#values.size === 0 && !this.#fault)
      return { line, warning: "this record is empty, and was skipped." };
    const name = this.#values.get("OBJECT_NAME");
    const number = this.#whole("NORAD_CAT_ID");
    const catalogNumber = number === undefined ? undefined : catalogNumberOf(number);
    const identity = { name, catalogNumber };
    try {
      if (this.#fault) throw new InputError(this.#fault);
      if (number !== undefined && catalogNumber === undefined) {
        throw new InputError(
          `NORAD_CAT_ID must be a whole number of up to nine digits, not ${quoted(number)}.`,
        );
      }
      this.#checkTheory();
      const objectId = this.#values.get("OBJECT_ID");
      const elements = elementSetOf(identity, {
        epochMs: epochOf(this.#required("EPOCH")),
        meanMotionRevDay: this.#number("MEAN_MOTION"),
        eccentricity: this.#number("ECCENTRICITY"),
        inclinationDeg: this.#number("INCLINATION"),
        raanDeg: this.#number("RA_OF_ASC_NODE"),
        argPerigeeDeg: this.#number("ARG_OF_PERICENTER"),
        meanAnomalyDeg: this.#number("MEAN_ANOMALY"),
        bstar: this.#number("BSTAR", 0),
        meanMotionDot: this.#number("MEAN_MOTION_DOT", 0),
        meanMotionDdot: this.#number("MEAN_MOTION_DDOT", 0),
        ...(objectId && /^\d{4}-\d{3}[A-Z]{1,3}$/.test(objectId) ? { objectId } : {}),
      });
      const entry = { line, name, catalogNumber, elements };
      return this.has("BSTAR")
        ? entry
        : { ...entry, warning: "BSTAR is missing, so it is flown without drag." };
    } catch (error) {
      return { line, name, catalogNumber, fault: refusalOf(error) };
    }
  }

  #checkTheory(): void {
    const theory = this.#values.get("MEAN_ELEMENT_THEORY") ?? "SGP4";
    if (/XP$/i.test(theory) || this.has("BTERM") || this.has("AGOM")) throw new InputError(SGP4_XP);
    if (!SGP4_THEORY.test(theory)) {
      throw new InputError(`MEAN_ELEMENT_THEORY is ${quoted(theory)}. Only SGP4 elements can be flown.`);
    }
    checkEphemerisType(this.#whole("EPHEMERIS_TYPE") ?? "");
    for (const [keyword, wanted] of ASSUMED_PAIRS) {
      const given = this.#values.get(keyword) ?? wanted;
      if (given.toUpperCase() === wanted) continue;
      throw new InputError(`${keyword} must be ${wanted} for SGP4, not ${quoted(given)}.`);
    }
  }

  /** A whole number, without the ".0" that tools such as pandas add to it. */
  #whole(keyword: string): string | undefined {
    return this.#values.get(keyword)?.replace(/[.,]0$/, "");
  }

  #required(keyword: string): string {
    const text = this.#values.get(keyword);
    if (text === undefined) throw new InputError(`${keyword} is missing. SGP4 needs it.`);
    return text;
  }

  #number(keyword: keyof typeof NUMBER_UNITS, otherwise?: number): number {
    if (otherwise !== undefined && !this.has(keyword)) return otherwise;
    const text = this.#required(keyword);
    const [, digits, unit] = NUMBER.exec(text) ?? [];
    // No element reaches 1000, so a comma can only be a spreadsheet's decimal mark.
    const value = Number(digits?.replace(",", "."));
    if (!Number.isFinite(value)) throw new InputError(`${keyword} must be a number, not ${quoted(text)}.`);
    const wanted = NUMBER_UNITS[keyword];
    if (unit === undefined || unit.trim().toLowerCase() === wanted.toLowerCase()) return value;
    throw new InputError(
      `${keyword} must ${wanted ? `be in ${wanted}` : "have no unit"}, not ${quoted(unit)}.`,
    );
  }
}
