import { abridged, InputError, quoted } from "../../../shared/errors/input-error.ts";
import type { Cell } from "../files/workbook.ts";
import { POINT_TITLES } from "./columns.ts";
import type { DecimalMark } from "./quantities.ts";

export const MAX_STATIONS = 10_000;
export const TOO_MANY_STATIONS = `there are more than ${MAX_STATIONS} stations. Use fewer.`;
/** Leaves room for notes and headings between the stations. */
export const MAX_ROWS = MAX_STATIONS + 1000;
const MAX_PROPERTIES = 1000;

export interface StationRow {
  /** For example `sites.csv:4`. */
  readonly place: string;
  readonly cells: readonly string[];
  /** Which cells the file stores as numbers. Their decimal mark is a point, whatever that of the text is. */
  readonly isNumber?: readonly boolean[];
  /** Why the row cannot be a station, if its format shows that. */
  readonly fault?: string | undefined;
}

/** What every format of station list is turned into, so that all go through the same checks. */
export interface StationTable {
  /** That of the header. */
  readonly place: string;
  readonly titles: readonly string[];
  readonly rows: readonly StationRow[];
  /** A sheet may have notes, totals and a row of units among its stations. Records are all stations. */
  readonly form: "sheet" | "records";
  /** Its name, if it is a sheet of a workbook. */
  readonly sheet?: string;
  /** The decimal mark that the format has, unless the coordinates show another. */
  readonly usualMark: DecimalMark | undefined;
  /** About what the reader has left out, each with its place. */
  readonly warnings: readonly string[];
}

/** A feature, a placemark or another record that names its own values. */
export interface StationRecord {
  readonly place: string;
  readonly properties: readonly (readonly [title: string, value: Cell])[];
  readonly fault?: string | undefined;
}

/** Map programs write a height of 0 for a point that has none, so that leaves a property to give it. */
export function pointProperties([
  lonDeg = "",
  latDeg = "",
  altM = 0,
]: readonly Cell[]): StationRecord["properties"] {
  const height = Number(altM) === 0 ? [] : [[POINT_TITLES.altM, altM] as const];
  return [[POINT_TITLES.lonDeg, lonDeg], [POINT_TITLES.latDeg, latDeg], ...height];
}

export function rowOf(place: string, cells: readonly (Cell | undefined)[]): StationRow {
  // The text of these formats escapes the cleaning that a text file gets as it is read.
  const textOf = (cell: Cell = ""): string => String(cell).normalize().replaceAll("\u00A0", " ").trim();
  return {
    place,
    cells: Array.from(cells, textOf),
    isNumber: Array.from(cells, (cell) => typeof cell === "number"),
  };
}

/** A table with a column for each property that any record has. `name` in one record is `Name` in another. */
export function tableOfRecords(
  file: string,
  records: readonly StationRecord[],
  warnings: readonly string[],
): StationTable {
  const titles: string[] = [];
  const indexes = new Map<string, number>();
  const rows = records.map(({ place, properties, fault }, count) => {
    if (count >= MAX_STATIONS) throw new InputError(`${place}: ${TOO_MANY_STATIONS}`);
    const cells: Cell[] = [];
    for (const [title, value] of properties) {
      let key = title.toLowerCase();
      // A record that gives one title two values gets two columns, which are then checked against each other.
      const held = cells[indexes.get(key) ?? -1] ?? "";
      if (held !== "" && held !== value) key += "\n";
      const index = indexes.get(key) ?? titles.push(title) - 1;
      if (index >= MAX_PROPERTIES)
        throw new InputError(
          `${place}: with ${quoted(title)}, there are more than ${MAX_PROPERTIES} properties. Use fewer.`,
        );
      indexes.set(key, index);
      cells[index] = value;
    }
    return { ...rowOf(place, cells), fault };
  });
  if (rows.length === 0)
    throw new InputError(
      [...abridged(warnings), `${file}: the file holds no point, so no station.`].join("\n"),
    );
  return { place: file, titles, rows, form: "records", usualMark: ".", warnings };
}
