import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import type { TableSegment } from "../../../shared/orbit/table-segment.ts";
import type { Interval } from "../../../shared/time/interval.ts";
import { isoTime } from "../../../shared/time/units.ts";
import type { Warn } from "../files/warnings.ts";
import type { Frame } from "./frames.ts";
import { utcOfTai } from "./leap-seconds.ts";

/** In km and km/s, with NaN for a velocity that is not given. A tuple of numbers takes half an object's memory. */
export type Row = [
  taiMs: number,
  line: number,
  x: number,
  y: number,
  z: number,
  vx: number,
  vy: number,
  vz: number,
];

export type Interpolation = Readonly<Pick<TableSegment, "method" | "points">>;

/** Where a file begins to speak of a satellite. */
export interface TableHeading {
  readonly name: string;
  readonly objectId?: string | undefined;
  readonly file: string;
  readonly line: number;
}

/** A satellite's rows as one file has them: an OEM's segment, or an unbroken run of SP3 records. */
export interface Table extends TableHeading {
  readonly rows: Row[];
  readonly frame: Frame;
  /** The frame to interpolate in. */
  readonly segmentFrame: TableSegment["frame"];
  /** The one that the file names, or else those to choose from, with the plainest first. */
  readonly interpolations: readonly [Interpolation, ...Interpolation[]];
  /** In TAI. It may reach beyond the rows. */
  readonly usable: Interval;
  /** How far before its first row, and after its last, another file's rows may carry the table on. */
  readonly reach?: { beforeMs: number; afterMs: number };
}

/** Rows that cannot be flown. That matters only if their satellite is selected. */
export interface RefusedTable extends TableHeading {
  readonly cause: string;
  readonly rowCount: number;
}

/** What a reader of one file is given. */
export interface TableSink {
  readonly file: string;
  readonly warn: Warn;
  /** Each throws an InputError once all files together hold too many. */
  countRow(): void;
  add(table: Table | RefusedTable): void;
}

/** For example `fleet.oem:5: "SAT-2": the frame …`. */
export function placed({ file, line, name }: TableHeading, message: string, atLine = line): string {
  return `${file}:${atLine}: ${quoted(name)}: ${message}`;
}

export function refuse(table: TableHeading, cause: string, atLine?: number): never {
  throw new InputError(placed(table, cause, atLine));
}

/** A time in TAI as a message shows it: in UTC, like every time in the product. */
export function shownTime(taiMs: number): string {
  return isoTime(utcOfTai(taiMs));
}
