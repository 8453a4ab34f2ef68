import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import { MINUTE_MS, SECOND_MS } from "../../../shared/time/units.ts";
import { filledLines } from "../files/lines.ts";
import type { Cursor } from "./cursor.ts";
import { type Frame, frameNamed } from "./frames.ts";
import { parseNumber } from "./numbers.ts";
import type { Interpolation, Row, Table, TableSink } from "./table.ts";
import { midnightOf, type ToTai, timeSystemNamed } from "./time-systems.ts";

// The columns are those of Hilla, "The Extended Standard Product 3 Orbit Format (SP3-d)", 2016, counted from 0.
export const SP3_FIRST_LINE = /^#[a-z][PV ]\d{4} [ \d]\d [ \d]\d /;
const EPOCH_LINE = /^\*\s+(\d{4})\s+(\d\d?)\s+(\d\d?)\s+(\d\d?)\s+(\d\d?)\s+(\d{0,2}\.\d+)$/;
const VECTOR_END = 46;
const MANOEUVRE_COLUMN = 78;
const KM_PER_DM = 1e-4;
const lagrange = (points: number): Interpolation => ({ method: "lagrange", points });
/** SP3 names none. A long step or an eccentric orbit needs more points, and a table's ends are better with fewer. */
const INTERPOLATIONS = [lagrange(7), ...[8, 9, 10, 11, 12, 14].map(lagrange)] as const;

function vectorIn(record: string): [number, number, number] {
  if (record.length < VECTOR_END)
    throw new InputError("this record lacks a coordinate. Is the file cut short?");
  const at = (start: number, name: string): number => {
    const field = record.slice(start, start + 14);
    // A record that has slid sideways may still hold numbers in these columns, but wrong ones.
    if (/\.\d{6}$/.test(field)) return parseNumber(field.trim(), name);
    throw new InputError(`${name} must fill columns ${start + 1} to ${start + 14}, not be ${quoted(field)}.`);
  };
  return [at(4, "x"), at(18, "y"), at(32, "z")];
}

/** A value that is bad or absent is written as zeros, and by some programs as nines. */
const isAbsent = (vector: readonly number[]): boolean =>
  vector.every((value) => value === 0) || vector.every((value) => Math.abs(value) === 999999.999999);

/** Older files leave out the G of GPS, and the zero of 01. */
function satelliteIn(record: string): string {
  const code = record.slice(1, 4);
  if (/^[A-Z ][\d ]\d$/.test(code)) return code.replace(/^ /, "G").replace(" ", "0");
  throw new InputError(`${quoted(code)} is no satellite code, such as G01.`);
}

/** One product, from its first line to its EOF. */
class Sp3Product {
  readonly #sink: TableSink;
  readonly #frame: Frame;
  readonly #promisedEpochs: number;
  /** Each satellite's present run of records. It is empty after one without a position. */
  readonly #runs = new Map<string, { rows: Row[]; line: number; startsFile: boolean }>();
  #stepMs = 0;
  #toTai: ToTai | undefined;
  #epochs = 0;
  #epochMs = -Infinity;
  /** The position records of the present epoch, and of the one before. */
  #records = 0;
  #recordsBefore = 0;

  constructor(firstLine: string, sink: TableSink) {
    const version = firstLine.charAt(1);
    if (version > "d")
      throw new InputError(`SP3 version ${quoted(version)} is not read. Use SP3-c or SP3-d.`);
    this.#sink = sink;
    this.#promisedEpochs = parseNumber(firstLine.slice(32, 39).trim(), "the number of epochs");
    this.#frame = frameNamed(firstLine.slice(46, 51).trim() || "ITRF");
  }

  read(line: string, number: number): void {
    if (line.startsWith("P")) this.#readPosition(line, number);
    else if (line.startsWith("V")) this.#readVelocity(line);
    else if (line.startsWith("*")) this.#readEpoch(line);
    else if (line.startsWith("##"))
      this.#stepMs = parseNumber(line.slice(24, 38).trim(), "the step") * SECOND_MS;
    // Before version c the field is a row of c's, and the time is always GPS's.
    else if (line.startsWith("%c"))
      this.#toTai ??= timeSystemNamed(line.slice(9, 12).trim().replace("ccc", "GPS"));
    else if (!/^(\+|%|\/\*|E[PV])/.test(line)) {
      throw new InputError(`${quoted(line)} is no SP3 record. Is the file damaged or cut short?`);
    }
  }

  end(hasEof: boolean, line: number): void {
    const count = `${this.#epochs} epochs, of the ${this.#promisedEpochs} that its first line gives`;
    if (
      !hasEof &&
      (this.#epochs < this.#promisedEpochs || this.#records < Math.max(1, this.#recordsBefore))
    ) {
      throw new InputError(`the file is cut short: it ends without EOF, within ${count}. Download it again.`);
    }
    const place = `${this.#sink.file}:${line}`;
    if (!hasEof) this.#sink.warn(`${place}: the file ends without EOF. Is it cut short?`);
    else if (this.#epochs < this.#promisedEpochs) this.#sink.warn(`${place}: the file has only ${count}.`);
    for (const name of this.#runs.keys()) this.#endRun(name, true);
  }

  #readEpoch(line: string): void {
    if (!this.#toTai) throw new InputError("the header lacks its %c line, which gives the time system.");
    const [year = 0, month = 0, day = 0, hours = 0, minutes = 0, seconds = 0] =
      EPOCH_LINE.exec(line)?.slice(1).map(Number) ?? [];
    const minuteMs = midnightOf(year, month, day) + (hours * 60 + minutes) * MINUTE_MS;
    // Laser-ranging centres write 16:60 for 17:00, and 24:00.
    if (Number.isNaN(minuteMs) || hours > 24 || minutes > 60 || seconds >= 61) {
      throw new InputError(`${quoted(line)} is no date and time. Is the file damaged or cut short?`);
    }
    const epochMs = this.#toTai(minuteMs, seconds);
    if (epochMs <= this.#epochMs) throw new InputError("this epoch is no later than the one before it.");
    this.#epochMs = epochMs;
    this.#epochs++;
    this.#recordsBefore = this.#records;
    this.#records = 0;
  }

  #readPosition(record: string, line: number): void {
    if (this.#epochs === 0) throw new InputError("this position stands before the first epoch.");
    this.#sink.countRow();
    this.#records++;
    const [x, y, z] = vectorIn(record);
    const name = satelliteIn(record);
    if (this.#runs.get(name)?.rows.at(-1)?.[0] === this.#epochMs) {
      throw new InputError(`${name} has two positions at one epoch. Is the line of an epoch missing?`);
    }
    const absent = isAbsent([x, y, z]);
    // The flag says that the satellite has manoeuvred since the epoch before.
    const isBreak = absent || record.charAt(MANOEUVRE_COLUMN) === "M";
    if (isBreak) this.#endRun(name, false);
    const run = this.#runs.get(name) ?? { rows: [], line, startsFile: this.#epochs === 1 && !isBreak };
    if (!absent) run.rows.push([this.#epochMs, line, x, y, z, Number.NaN, Number.NaN, Number.NaN]);
    this.#runs.set(name, run);
  }

  #readVelocity(record: string): void {
    const vector = vectorIn(record);
    const row = this.#runs.get(satelliteIn(record))?.rows.at(-1);
    if (row?.[0] !== this.#epochMs || isAbsent(vector)) return;
    for (const [axis, value] of vector.entries()) row[5 + axis] = value * KM_PER_DM;
  }

  #endRun(name: string, endsFile: boolean): void {
    const run = this.#runs.get(name);
    if (!run || (run.rows.length === 0 && !endsFile)) return;
    this.#runs.delete(name);
    const table: Table = {
      name,
      file: this.#sink.file,
      line: run.line,
      rows: run.rows,
      frame: this.#frame,
      // An orbit is smoother there than in the Earth-fixed frame.
      segmentFrame: "teme",
      interpolations: INTERPOLATIONS,
      usable: { fromMs: -Infinity, toMs: Infinity },
      reach: { beforeMs: run.startsFile ? this.#stepMs : 0, afterMs: endsFile ? this.#stepMs : 0 },
    };
    this.#sink.add(table);
  }
}

/** One product, or several in a row. */
export function readSp3(text: string, sink: TableSink, cursor: Cursor): void {
  let product: Sp3Product | undefined;
  for (const [line, number] of filledLines(text)) {
    cursor.line = number;
    if (SP3_FIRST_LINE.test(line)) {
      product?.end(false, number);
      product = new Sp3Product(line, sink);
    } else if (line === "EOF") {
      product?.end(true, number);
      product = undefined;
    } else if (product) product.read(line, number);
    else if (/^(\*|[PV][A-Z ][\d ]\d)\s/.test(line))
      throw new InputError("this record has no header above it.");
  }
  product?.end(false, cursor.line);
}
