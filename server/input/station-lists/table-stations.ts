import { parseOrExplain } from "../../../shared/errors/explain.ts";
import { abridged, InputError, quoted, refusalOf } from "../../../shared/errors/input-error.ts";
import type { Horizon } from "../../../shared/orbit/horizon.ts";
import { type Station, stationSchema } from "../../../shared/protocol/scene.ts";
import { checkNames } from "../files/names.ts";
import type { Warn } from "../files/warnings.ts";
import { wordsOf } from "../files/words.ts";
import { horizonCounter } from "../horizons/horizon-points.ts";
import { type Columns, columnsOf, METRES_PER, type StationField } from "./columns.ts";
import { ignoredColumnsOf } from "./ignored-columns.ts";
import type { DecimalMark } from "./quantities.ts";
import { type RowContext, stationDataOf, type TableLayout } from "./station-row.ts";
import { MAX_STATIONS, type StationRow, type StationTable, TOO_MANY_STATIONS } from "./station-table.ts";

export interface StationList {
  readonly stations: Station[];
  /** The titles of the columns or properties from which nothing was read. */
  readonly ignored: readonly string[];
}

const REQUIRED = [
  ["latDeg", "Latitude"],
  ["lonDeg", "Longitude"],
  ["name", "Name"],
] as const;

/** A lone cell that holds numbers and separators is not a heading, but a station whose row was not split. */
const UNSPLIT_ROW = /\d.*[,;\t|].*\d.*[,;\t|]|[,;\t|].*\d.*[,;\t|].*\d/;
const UNIT = /^(decimal )?(deg|degrees?|rad|radians|dd|dms)( [a-z]+)?$/;

function cellsUnder(columns: Columns, fields: readonly StationField[], { cells }: StationRow): string[] {
  return fields.flatMap((field) => columns.get(field) ?? []).map(({ index }) => cells[index] ?? "");
}

/** No coordinate has a thousands separator, so the coordinates that are text show which mark is the decimal one. */
function decimalMarkOf(
  rows: readonly StationRow[],
  columns: Columns,
  usual: DecimalMark | undefined,
): DecimalMark | undefined {
  const indexes = [...(columns.get("latDeg") ?? []), ...(columns.get("lonDeg") ?? [])].map(
    ({ index }) => index,
  );
  const [point, comma] = [/\.\d/, /,\d/].map((mark) =>
    rows.some(({ cells, isNumber }) =>
      indexes.some((index) => !isNumber?.[index] && mark.test(cells[index] ?? "")),
    ),
  );
  if (point !== comma) return point ? "." : ",";
  return point ? undefined : usual;
}

function isRowOfUnits(row: StationRow, columns: Columns): boolean {
  const unitsUnder = (...fields: StationField[]): string[] =>
    cellsUnder(columns, fields, row).map((cell) => wordsOf(cell).join(" "));
  const angles = unitsUnder("latDeg", "lonDeg");
  if (angles.length > 0 && angles.every((unit) => UNIT.test(unit))) return true;
  return angles.join("") === "" && unitsUnder("altM").some((unit) => METRES_PER[unit]);
}

function checkColumns({ place, form }: StationTable, titles: readonly string[], columns: Columns): void {
  const hasPosition =
    (columns.has("locator") || columns.has("wkt")) && columns.has("latDeg") === columns.has("lonDeg");
  for (const [field, title] of REQUIRED) {
    if (columns.has(field) || (hasPosition && field !== "name")) continue;
    const others = titles.filter(Boolean).slice(0, 20).map(quoted).join(", ");
    throw new InputError(
      form === "sheet"
        ? `${place}: no column is headed "${title}" or the like. The header has ${others}.`
        : `${place}: no station has a "${title}" or the like. Add one to each. They have ${others || "nothing"}.`,
    );
  }
  if (columns.get("latDeg")?.some(({ words }) => words.includes("geocentric")))
    throw new InputError(
      `${place}: latitudes must be geodetic, on WGS-84. Geocentric ones are up to 0.19° off.`,
    );
}

/** Finds what each column holds. A row of units below the header is added to the titles, and left out of the rows. */
function layoutOf(table: StationTable): { layout: TableLayout; rows: readonly StationRow[] } {
  const [first] = table.rows;
  const units =
    table.form === "sheet" && first && isRowOfUnits(first, columnsOf(table.titles)) ? first.cells : undefined;
  const titles = table.titles.map((title, at) => `${title} ${units?.[at] ?? ""}`.trim());
  const rows = table.rows.slice(units ? 1 : 0);
  const columns = columnsOf(titles);
  checkColumns(table, titles, columns);
  return { layout: { titles, columns, mark: decimalMarkOf(rows, columns, table.usualMark) }, rows };
}

/** What is valid, but looks like a mistake of unit. */
function doubtsAbout(stations: readonly Station[], { columns }: TableLayout): string[] {
  const doubts: string[] = [];
  const [latitude] = columns.get("latDeg") ?? [];
  const [height] = columns.get("altM") ?? [];
  const several = stations.length >= 3;
  const withinRadians = stations.every(
    ({ latDeg, lonDeg }) => Math.abs(latDeg) <= Math.PI / 2 && Math.abs(lonDeg) <= 2 * Math.PI,
  );
  if (several && withinRadians && latitude?.words.length === 1) {
    doubts.push(
      'the coordinates are read as degrees, but look like radians. Add "(deg)" or "(rad)" to their headers.',
    );
  }
  const likeKm =
    stations.every(({ altM }) => Math.abs(altM) < 6) && stations.some(({ altM }) => altM % 1 !== 0);
  if (several && likeKm && height && !height.words.some((word) => METRES_PER[word])) {
    doubts.push(
      `${quoted(height.title)} is read as metres, but looks like kilometres. Add "(m)" or "(km)" to it.`,
    );
  }
  return doubts;
}

/** Why a row is skipped: undefined if it is a station, and empty if it is skipped without a warning. */
function reasonToSkip(row: StationRow, titles: readonly string[], columns: Columns): string | undefined {
  const [first = "", ...others] = row.cells.filter(Boolean);
  const hasCoordinates = cellsUnder(columns, ["latDeg", "lonDeg", "locator", "wkt"], row).some((cell) =>
    /\d/.test(cell),
  );
  if (row.cells.every((cell, at) => cell === (titles[at] ?? "") || /^-*$/.test(cell))) return "";
  if (/^((grand |sub)?total|sum|average):?$/i.test(first)) return "this row is a total, and was skipped.";
  if (/^#(?!\d)/.test(row.cells[0] ?? ""))
    return hasCoordinates ? "this row begins with #, and was skipped." : "";
  if (others.length > 0 || UNSPLIT_ROW.test(first.slice(0, 100))) return undefined;
  return `${quoted(first)} stands alone in its row, and was skipped.`;
}

function stationOf(row: StationRow, context: RowContext): Station {
  let data: unknown;
  try {
    if (row.fault) throw new InputError(row.fault);
    data = stationDataOf(row, context);
  } catch (error) {
    throw new InputError(`${row.place}: ${refusalOf(error)}`);
  }
  return parseOrExplain(stationSchema, data, row.place);
}

/** Checks every row of a table, whichever format it came from. */
export function stationListOf(
  table: StationTable,
  horizonInFile: (path: string) => Horizon,
  warn: Warn,
): StationList {
  const { layout, rows } = layoutOf(table);
  const stations: Station[] = [];
  const stationRows: StationRow[] = [];
  const [faults, warnings]: [string[], string[]] = [[], [...table.warnings]];
  const used = new Set<number>();
  const countHorizon = horizonCounter();
  for (const row of rows) {
    const { place } = row;
    const warnOfRow = (message: string): void => void warnings.push(`${place}: ${message}`);
    const reason = table.form === "sheet" ? reasonToSkip(row, table.titles, layout.columns) : undefined;
    if (reason) warnOfRow(reason);
    if (reason !== undefined) continue;
    if (stationRows.push(row) > MAX_STATIONS) throw new InputError(`${place}: ${TOO_MANY_STATIONS}`);
    let station: Station;
    try {
      station = stationOf(row, { layout, used, warn: warnOfRow, horizonInFile });
    } catch (error) {
      faults.push(refusalOf(error));
      continue;
    }
    stations.push(station);
    countHorizon(station.horizon, place);
    if (station.latDeg === 0 && station.lonDeg === 0)
      warnOfRow(`${quoted(station.name)} is at 0°, 0°, in the open sea. Is its place missing?`);
  }
  if (faults.length > 0) throw new InputError(abridged(faults).join("\n"));
  checkNames("stations", stations, (index) => stationRows[index]?.place ?? table.place);
  const ignored = stations.length === 0 ? [] : ignoredColumnsOf(layout, stationRows, used);
  const doubts =
    stations.length === 0
      ? ["there is no station below this header."]
      : [...doubtsAbout(stations, layout), ...abridged(ignored.flatMap(({ warning }) => warning ?? []))];
  for (const line of [...doubts.map((doubt) => `${table.place}: ${doubt}`), ...abridged(warnings)])
    warn(line);
  return { stations, ignored: ignored.map(({ title }) => title) };
}
