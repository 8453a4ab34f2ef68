import { parseOrExplain } from "../../../shared/errors/explain.ts";
import { abridged, InputError, quoted, refusalOf } from "../../../shared/errors/input-error.ts";
import { type Station, stationSchema } from "../../../shared/protocol/scene.ts";
import { type CsvRow, eachRowBelow, findHeader, type Header, MAX_HEADER_LINE } from "../files/csv.ts";
import { checkNames } from "../files/names.ts";
import { MEBIBYTE } from "../files/read-bytes.ts";
import { readText } from "../files/read-text.ts";
import type { Warn } from "../files/warnings.ts";
import { type Columns, columnsOf, METRES_PER, type StationField, wordsOf } from "./columns.ts";
import type { DecimalMark } from "./quantities.ts";
import { stationDataOf, type TableLayout } from "./station-row.ts";

export const MAX_STATIONS = 10_000;
export const TOO_MANY_STATIONS = `there are more than ${MAX_STATIONS} stations. Use fewer.`;
export const MAX_STATION_BYTES = 8 * MEBIBYTE;
/** Leaves room for notes and headings between the stations. */
const MAX_ROWS = MAX_STATIONS + 1000;

const REQUIRED = [
  ["latDeg", "Latitude"],
  ["lonDeg", "Longitude"],
  ["name", "Name"],
] as const;

/** No Western name has four accented letters in a row, or the pairs that UTF-8 turns into. */
const GARBLED = /\P{ASCII}{4}|[ÂÃÄÅ][\u0080-\u00BF]/u;
/** A lone cell that holds numbers and separators is not a heading, but a station whose row was not split. */
const UNSPLIT_ROW = /\d.*[,;\t|].*\d.*[,;\t|]|[,;\t|].*\d.*[,;\t|].*\d/;
const UNIT = /^(decimal )?(deg|degrees?|rad|radians|dd|dms)( [a-z]+)?$/;

/** The row that names the most columns, a coordinate among them. */
export function stationHeaderOf(text: string): Header | undefined {
  return findHeader(text, (cells) => {
    const columns = columnsOf(cells);
    return columns.has("latDeg") || columns.has("lonDeg") ? columns.size : 0;
  });
}

function cellsUnder(columns: Columns, fields: readonly StationField[], { cells }: CsvRow): string[] {
  return fields.flatMap((field) => columns.get(field) ?? []).map(({ index }) => cells[index] ?? "");
}

/** No coordinate has a thousands separator, so the coordinates show which mark is the decimal one. */
function decimalMarkOf(coordinates: readonly string[], separator: string): DecimalMark | undefined {
  const [point, comma] = [/\.\d/, /,\d/].map((mark) => coordinates.some((cell) => mark.test(cell)));
  if (point !== comma) return point ? "." : ",";
  return !point && separator === "," ? "." : undefined;
}

function isRowOfUnits(row: CsvRow, columns: Columns): boolean {
  const unitsUnder = (...fields: StationField[]): string[] =>
    cellsUnder(columns, fields, row).map((cell) => wordsOf(cell).join(" "));
  const angles = unitsUnder("latDeg", "lonDeg");
  if (angles.every((unit) => UNIT.test(unit))) return true;
  return angles.join("") === "" && unitsUnder("altM").some((unit) => METRES_PER[unit]);
}

/** Finds what each column holds. A row of units below the header is removed, and added to the titles. */
function layoutOf(header: Header, rows: CsvRow[], place: string): TableLayout {
  let titles = header.cells;
  const [first] = rows;
  if (first && isRowOfUnits(first, columnsOf(titles))) {
    titles = titles.map((title, at) => `${title} ${first.cells[at] ?? ""}`.trim());
    rows.shift();
  }
  const columns = columnsOf(titles);
  for (const [field, title] of REQUIRED) {
    const found = columns.get(field);
    if (!found) {
      const others = titles.filter(Boolean).slice(0, 20).map(quoted).join(", ");
      throw new InputError(`${place}: no column is headed "${title}" or the like. The header has ${others}.`);
    }
    if (found.some(({ words }) => words.includes("geocentric")) && field === "latDeg") {
      throw new InputError(
        `${place}: latitudes must be geodetic, on WGS-84. Geocentric ones are up to 0.19° off.`,
      );
    }
  }
  const coordinates = rows.flatMap((row) => cellsUnder(columns, ["latDeg", "lonDeg"], row));
  return { titles, columns, mark: decimalMarkOf(coordinates, header.separator) };
}

/** What is valid, but looks like a mistake of unit or a column that was not understood. */
function doubtsAbout(stations: readonly Station[], { titles, columns }: TableLayout): string[] {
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
  const read = new Set([...columns.values()].flat().map(({ title }) => title));
  const unread = titles.find(
    (title) =>
      !read.has(title) && wordsOf(title).some((word) => /^(alt|altitude|height|elev|elevation)$/.test(word)),
  );
  if (!height && unread) {
    doubts.push(
      `the column ${quoted(unread)} is not read, so every height is 0. If it holds them, head it "Alt (m)".`,
    );
  }
  return doubts;
}

/** Why a row is skipped: undefined if it is a station, and empty if it is skipped without a warning. */
function reasonToSkip(row: CsvRow, header: Header, columns: Columns): string | undefined {
  const [first = "", ...others] = row.cells.filter(Boolean);
  const hasCoordinates = cellsUnder(columns, ["latDeg", "lonDeg"], row).some((cell) => /\d/.test(cell));
  if (row.cells.every((cell, at) => cell === (header.cells[at] ?? ""))) return "";
  if (/^((grand |sub)?total|sum|average):?$/i.test(first)) return "this row is a total, and was skipped.";
  if (/^#(?!\d)/.test(row.cells[0] ?? ""))
    return hasCoordinates ? "this row begins with #, and was skipped." : "";
  if (others.length > 0 || UNSPLIT_ROW.test(first.slice(0, 100))) return undefined;
  return `${quoted(first)} stands alone in its row, and was skipped.`;
}

function stationOf({ cells }: CsvRow, header: Header, layout: TableLayout, place: string): Station {
  let data: unknown;
  try {
    if (cells.slice(header.cells.length).some(Boolean)) {
      const cause =
        header.separator === "," ? "decimal commas and text with commas" : "text that holds the separator";
      throw new InputError(
        `this row has ${cells.length} cells, and the header has ${header.cells.length}. Put quotation marks around ${cause}.`,
      );
    }
    data = stationDataOf(cells, layout);
  } catch (error) {
    throw new InputError(`${place}: ${refusalOf(error)}`);
  }
  return parseOrExplain(stationSchema, data, place);
}

/** A table of stations, as a spreadsheet saves it. `file` is the name to use in messages. */
export function parseStations(text: string, file: string, warn: Warn): Station[] {
  const header = stationHeaderOf(text);
  if (!header) {
    throw new InputError(
      `${file}: none of the first ${MAX_HEADER_LINE} rows is the header of a station list. Add one such as Name,Latitude,Longitude,Alt (m).`,
    );
  }
  const rows: CsvRow[] = [];
  let count = 0;
  eachRowBelow(header, text, file, (row) => {
    if (row.cells.some(Boolean)) rows.push(row);
    if (++count > MAX_ROWS) throw new InputError(`${file}:${row.line}: ${TOO_MANY_STATIONS}`);
  });
  const layout = layoutOf(header, rows, `${file}:${header.line}`);
  const stations: Station[] = [];
  const [places, faults, warnings]: [string[], string[], string[]] = [[], [], []];
  for (const row of rows) {
    const place = `${file}:${row.line}`;
    const reason = reasonToSkip(row, header, layout.columns);
    if (reason) warnings.push(`${place}: ${reason}`);
    if (reason !== undefined) continue;
    if (places.push(place) > MAX_STATIONS) throw new InputError(`${place}: ${TOO_MANY_STATIONS}`);
    try {
      const station = stationOf(row, header, layout, place);
      stations.push(station);
      if (station.latDeg !== 0 || station.lonDeg !== 0) continue;
      warnings.push(`${place}: ${quoted(station.name)} is at 0°, 0°, in the open sea. Is its place missing?`);
    } catch (error) {
      faults.push(refusalOf(error));
    }
  }
  if (faults.length > 0) throw new InputError(abridged(faults).join("\n"));
  checkNames("stations", stations, (index) => places[index] ?? file);
  const doubts =
    stations.length === 0 ? ["there is no station below this header."] : doubtsAbout(stations, layout);
  for (const line of [...doubts.map((doubt) => `${file}:${header.line}: ${doubt}`), ...abridged(warnings)])
    warn(line);
  return stations;
}

/** Without `encoding`, a file in a legacy code page is read as the one that Excel uses in the West, with a warning. */
export function readStations(file: string, warn: Warn, encoding?: string): Station[] {
  let guessed = false;
  const text = readText(file, MAX_STATION_BYTES, () => {
    guessed = encoding === undefined;
    return encoding ?? "windows-1252";
  });
  const stations = parseStations(text, file, warn);
  const foreign = stations.map(({ name }) => name).filter((name) => guessed && /\P{ASCII}/u.test(name));
  const garbled = foreign.find((name) => GARBLED.test(name));
  const wayOut = "Save it as UTF-8, or give its code page: stations: { file: …, encoding: windows-1251 }.";
  if (garbled) {
    throw new InputError(
      `${file}: this is not all UTF-8, and as Windows-1252 a name reads ${quoted(garbled)}. ${wayOut}`,
    );
  }
  if (foreign[0]) {
    warn(
      `${file}: this is not UTF-8, so it was read as Windows-1252, in which a name reads ${quoted(foreign[0])}. Is that wrong? ${wayOut}`,
    );
  }
  return stations;
}
