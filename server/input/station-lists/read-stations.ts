import { dirname } from "node:path";
import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import type { Station } from "../../../shared/protocol/scene.ts";
import { elementFormatOf } from "../element-sets/read-elements.ts";
import { isWebPage, isZip, refuseKnownText } from "../files/known-formats.ts";
import { MEBIBYTE, readBytes } from "../files/read-bytes.ts";
import { decodeText } from "../files/read-text.ts";
import type { Warn } from "../files/warnings.ts";
import { WORKBOOK_PART } from "../files/workbook.ts";
import { ZipArchive } from "../files/zip.ts";
import { horizonReader } from "../horizons/read-horizon.ts";
import { csvTable, stationHeaderOf } from "./csv-table.ts";
import { isGeoJson, isJsonOfPlaces, jsonTable } from "./json-table.ts";
import { isKml, kmlTable } from "./kml-table.ts";
import { isQth, qthTable } from "./qth-table.ts";
import type { StationTable } from "./station-table.ts";
import { type StationList, stationListOf } from "./table-stations.ts";
import { xlsxTable } from "./xlsx-table.ts";

export const MAX_STATION_BYTES = 8 * MEBIBYTE;
const HEAD_LENGTH = 64 * 1024;

export interface StationListOptions {
  /** The code page of a text that is not Unicode. */
  readonly encoding?: string | undefined;
  /** The sheet of a workbook. Default: the first visible one that lists stations. */
  readonly sheet?: string | undefined;
}

/** No Western name has four accented letters in a row, or the pairs that UTF-8 turns into. */
const GARBLED = /\P{ASCII}{4}|[ÂÃÄÅ][\u0080-\u00BF]/u;

/** Whether a text is GeoJSON, KML or a .qth file, which nothing else can be taken for. */
export function isMapOfStations(text: string): boolean {
  const head = text.slice(0, HEAD_LENGTH);
  return isGeoJson(head) || isKml(head) || isQth(head);
}

/** Whether a text is a table or a JSON list that has a column of positions. */
export function isTableOfStations(text: string): boolean {
  return isJsonOfPlaces(text.slice(0, HEAD_LENGTH)) || stationHeaderOf(text) !== undefined;
}

function tableInText(text: string, file: string): StationTable {
  refuseKnownText(text, file);
  const head = text.slice(0, HEAD_LENGTH);
  if (isKml(head)) return kmlTable([{ text, file }], file);
  if (isQth(head)) return qthTable(text, file);
  if (isGeoJson(head) || isJsonOfPlaces(head)) return jsonTable(text, file);
  if (stationHeaderOf(text)) return csvTable(text, file);
  if (isWebPage(head))
    throw new InputError(
      `${file}: this is a web page. Did its download fail? If it shows a table, save that as CSV.`,
    );
  if (elementFormatOf(text))
    throw new InputError(
      `${file}: these are orbital elements, not stations. Name the file under constellation: { elements: FILE }.`,
    );
  // The reader of JSON can say best what is wrong with JSON.
  return /^[ \t]*(\[\s*)?\{\s*"|^\s*\[\s*\]\s*$/m.test(head) ? jsonTable(text, file) : csvTable(text, file);
}

/** Undefined for a zip file that is neither a workbook nor a KMZ. */
function tableInZip(bytes: Buffer, file: string, sheet: string | undefined): StationTable | undefined {
  const zip = new ZipArchive(bytes, file);
  if (zip.names.includes(WORKBOOK_PART)) return xlsxTable(zip, file, sheet);
  // GDAL writes each layer as a part of its own, and a Mac adds a shadow of each part under __MACOSX.
  const paths = zip.names.filter((name) => /\.kml$/i.test(name) && !name.startsWith("__MACOSX/"));
  const parts = paths.map((path) => ({
    path,
    file: zip.placeOf(path),
    text: zip.textOf(path, MAX_STATION_BYTES) ?? "",
  }));
  return parts.length > 0 ? kmlTable(parts, file) : undefined;
}

/** For a file that was read as Windows-1252 because it is not Unicode and names no code page. */
function checkGuessedNames(stations: readonly Station[], file: string, warn: Warn): void {
  const foreign = stations.map(({ name }) => name).filter((name) => /\P{ASCII}/u.test(name));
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
}

/** Without `encoding`, a text in a legacy code page is read as the one that Excel uses in the West, with a warning. */
export function decodeStationList(
  bytes: Buffer,
  file: string,
  warn: Warn,
  options: StationListOptions,
): StationList {
  const { encoding, sheet } = options;
  let guessed = false;
  const codePage = (): string => {
    guessed = encoding === undefined;
    return encoding ?? "windows-1252";
  };
  const table =
    (isZip(bytes) && tableInZip(bytes, file, sheet)) || tableInText(decodeText(bytes, file, codePage), file);
  if (sheet !== undefined && !table.sheet)
    throw new InputError(
      `${file}: this is no workbook, so it has no sheet ${quoted(sheet)}. Leave that out.`,
    );
  const list = stationListOf(table, horizonReader(dirname(file), warn), warn);
  if (guessed) checkGuessedNames(list.stations, file, warn);
  return list;
}

export function readStationList(file: string, warn: Warn, options: StationListOptions = {}): StationList {
  return decodeStationList(readBytes(file, MAX_STATION_BYTES), file, warn, options);
}
