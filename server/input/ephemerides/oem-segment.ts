import { InputError, quoted, refusalOf } from "../../../shared/errors/input-error.ts";
import { MAX_INTERPOLATION_POINTS } from "../../../shared/orbit/table-segment.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { frameNamed } from "./frames.ts";
import { parseNumber } from "./numbers.ts";
import { placed, type Row, shownTime, type Table, type TableHeading, type TableSink } from "./table.ts";
import { parseEpoch, type ToTai, timeSystemNamed } from "./time-systems.ts";

/** A state's values in the order of CCSDS 502.0-B-3, each with the only unit that it may have. */
export const STATE_UNITS: ReadonlyMap<string, string> = new Map([
  ...["X", "Y", "Z"].map((name) => [name, "km"] as const),
  ...["X_DOT", "Y_DOT", "Z_DOT"].map((name) => [name, "km/s"] as const),
  ...["X_DDOT", "Y_DDOT", "Z_DDOT"].map((name) => [name, "km/s**2"] as const),
]);

const KEYWORDS = [
  ...["OBJECT_NAME", "OBJECT_ID", "CENTER_NAME", "REF_FRAME", "REF_FRAME_EPOCH", "TIME_SYSTEM"],
  ...["START_TIME", "USEABLE_START_TIME", "USEABLE_STOP_TIME", "STOP_TIME"],
  ...["INTERPOLATION", "INTERPOLATION_DEGREE"],
];
const DEFAULT_DEGREE = 7;
const MAX_NAME_LENGTH = 80;

type Settings = Pick<Table, "frame" | "interpolations" | "usable"> & {
  readonly toTai: ToTai;
  readonly stopMs: number | undefined;
};

export function checkOemVersion(version: string): void {
  if (/^[123](\.\d+)?$/.test(version)) return;
  throw new InputError(`OEM version ${quoted(version)} is not read. Use version 1.0, 2.0 or 3.0.`);
}

export function checkUnit(name: string, unit: string): void {
  const wanted = STATE_UNITS.get(name);
  if (unit.trim().toLowerCase() === wanted) return;
  throw new InputError(`${name} is in ${quoted(unit)}, but an OEM must give it in ${wanted}.`);
}

function checkCentre(name: string): void {
  if (/^(EARTH|399)$/i.test(name)) return;
  throw new InputError(`the orbit is centred on ${quoted(name)}. Use an ephemeris centred on the Earth.`);
}

function checkMethod(name: string): string {
  if (/^(LAGRANGE|HERMITE|LINEAR)$/i.test(name)) return name.toLowerCase();
  throw new InputError(`the interpolation ${quoted(name)} is not known. Use LAGRANGE, HERMITE or LINEAR.`);
}

function parseDegree(text: string): number {
  if (/^\+?\d+(\.0*)?$/.test(text) && Number(text) < MAX_INTERPOLATION_POINTS) return Number(text);
  throw new InputError(
    `INTERPOLATION_DEGREE must be a whole number below ${MAX_INTERPOLATION_POINTS}, not ${quoted(text)}.`,
  );
}

function interpolationsOf(method: string | undefined, degree: number | undefined): Table["interpolations"] {
  const coefficients = (degree ?? DEFAULT_DEGREE) + 1;
  const lagrange = {
    method: "lagrange",
    points: method === "linear" ? 2 : Math.max(2, coefficients),
  } as const;
  // Hermite's polynomial takes two coefficients from each row. It bears longer steps, but not poor velocities.
  const hermite = { method: "hermite", points: Math.max(2, Math.ceil(coefficients / 2)) } as const;
  if (method === undefined) return [lagrange, hermite];
  return [method === "hermite" ? hermite : lagrange];
}

/** One segment of an OEM, in either notation. It is given its metadata, then its rows, and is then ended. */
export class OemSegment {
  readonly #sink: TableSink;
  readonly #metadata = new Map<string, { value: string; line: number }>();
  readonly #rows: Row[] = [];
  readonly #firstLine: number;
  #rowCount = 0;
  /** The line of the keyword that was read last, which is where a refusal points. */
  #readLine = 0;
  #settings: Settings | { readonly cause: string } | undefined;

  constructor(sink: TableSink, line: number) {
    this.#sink = sink;
    this.#firstLine = line;
  }

  set(keyword: string, value: string, line: number): void {
    // The standard's spelling is the less common one.
    const known = keyword.toUpperCase().replace(/^USABLE_/, "USEABLE_");
    if (this.#metadata.has(known)) throw new InputError(`this segment has ${known} twice. Remove one.`);
    if (!KEYWORDS.includes(known)) {
      this.#sink.warn(`${this.#sink.file}:${line}: ${quoted(keyword)} is no OEM keyword, and is ignored.`);
    } else if (value !== "") this.#metadata.set(known, { value, line });
  }

  /** `values` are in the order of STATE_UNITS. Accelerations are not needed. */
  addRow(epoch: string, values: readonly (string | undefined)[], line: number): void {
    this.#sink.countRow();
    this.#rowCount++;
    const settings = this.#settled();
    if ("cause" in settings) return;
    const value = (at: number, name: string): number => parseNumber(values[at] ?? "", name);
    this.#rows.push([
      parseEpoch(epoch, settings.toTai),
      line,
      value(0, "X"),
      value(1, "Y"),
      value(2, "Z"),
      value(3, "X_DOT"),
      value(4, "Y_DOT"),
      value(5, "Z_DOT"),
    ]);
  }

  end(): void {
    const heading = this.#heading();
    if (this.#rowCount === 0) {
      throw new InputError(`the segment of ${quoted(heading.name)} has no rows. Is the file cut short?`);
    }
    const settings = this.#settled();
    if ("cause" in settings) {
      this.#sink.add({ ...heading, line: this.#readLine, cause: settings.cause, rowCount: this.#rowCount });
      return;
    }
    const { frame, interpolations, usable, stopMs } = settings;
    const segmentFrame = frame === "ITRF" ? "earth-fixed" : "teme";
    this.#sink.add({ ...heading, rows: this.#rows, frame, segmentFrame, interpolations, usable });
    this.#checkEnd(heading, stopMs);
  }

  /** An OEM has no mark at its end, so STOP_TIME is the only sign that rows are missing. */
  #checkEnd(heading: TableHeading, stopMs: number | undefined): void {
    const [lastMs = 0, line] = this.#rows.at(-1) ?? [];
    if (stopMs === undefined || Math.abs(stopMs - lastMs) < SECOND_MS) return;
    const outcome = lastMs < stopMs ? "Is the file cut short?" : "The later rows are not flown.";
    const times = `the rows end at ${shownTime(lastMs)}, but STOP_TIME is ${shownTime(stopMs)}.`;
    this.#sink.warn(placed(heading, `${times} ${outcome}`, line));
  }

  #heading(): TableHeading {
    const objectId = this.#metadata.get("OBJECT_ID")?.value;
    const name = this.#metadata.get("OBJECT_NAME")?.value ?? objectId;
    const segment = `the segment from line ${this.#firstLine}`;
    if (name === undefined) throw new InputError(`${segment} has no OBJECT_NAME. Add one.`);
    if ([name, objectId ?? ""].some((text) => text.length > MAX_NAME_LENGTH || /\p{Cc}/u.test(text))) {
      throw new InputError(
        `${segment} has a name or an id with a control character, or over ${MAX_NAME_LENGTH} characters. Change it.`,
      );
    }
    return { name, objectId, file: this.#sink.file, line: this.#firstLine };
  }

  #optional<Value>(keyword: string, parse: (text: string) => Value): Value | undefined {
    const entry = this.#metadata.get(keyword);
    this.#readLine = entry?.line ?? this.#firstLine;
    return entry && parse(entry.value);
  }

  #required<Value>(keyword: string, parse: (text: string) => Value): Value {
    const value = this.#optional(keyword, parse);
    if (!this.#metadata.has(keyword)) throw new InputError(`this segment has no ${keyword}. Add it.`);
    return value as Value;
  }

  #readSettings(): Settings {
    this.#required("CENTER_NAME", checkCentre);
    const frame = this.#required("REF_FRAME", frameNamed);
    if (frame === "TEME" && this.#optional("REF_FRAME_EPOCH", Boolean)) {
      throw new InputError("TEME of a fixed REF_FRAME_EPOCH is not read. Use TEME of date, or EME2000.");
    }
    const toTai = this.#required("TIME_SYSTEM", timeSystemNamed);
    const time = (keyword: string): number | undefined =>
      this.#optional(keyword, (text) => parseEpoch(text, toTai));
    const stopMs = time("STOP_TIME");
    const usable = {
      fromMs: Math.max(time("START_TIME") ?? -Infinity, time("USEABLE_START_TIME") ?? -Infinity),
      toMs: Math.min(stopMs ?? Infinity, time("USEABLE_STOP_TIME") ?? Infinity),
    };
    const method = this.#optional("INTERPOLATION", checkMethod);
    const degree = this.#optional("INTERPOLATION_DEGREE", parseDegree);
    return { frame, toTai, usable, stopMs, interpolations: interpolationsOf(method, degree) };
  }

  #settled(): Settings | { readonly cause: string } {
    try {
      this.#settings ??= this.#readSettings();
    } catch (error) {
      this.#settings = { cause: refusalOf(error) };
    }
    return this.#settings;
  }
}
