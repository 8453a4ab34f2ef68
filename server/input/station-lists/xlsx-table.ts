import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import { unknownName } from "../../../shared/errors/nearest.ts";
import { MAX_HEADER_LINE } from "../files/csv.ts";
import { type Sheet, sheetsOf } from "../files/workbook.ts";
import type { ZipArchive } from "../files/zip.ts";
import { headerScoreOf } from "./columns.ts";
import { NO_HEADER } from "./csv-table.ts";
import { MAX_ROWS, rowOf, type StationTable, TOO_MANY_STATIONS } from "./station-table.ts";

/** Undefined if the sheet has no header of a station list. */
function tableIn(sheet: Sheet, file: string): StationTable | undefined {
  const placeOf = (row: number): string => `${file}, sheet ${quoted(sheet.name)}, row ${row}`;
  const filled = sheet.rows();
  const top = filled.slice(0, MAX_HEADER_LINE).map(({ number, cells }) => rowOf(placeOf(number), cells));
  const scores = top.map(({ cells }) => headerScoreOf(cells));
  const at = scores.indexOf(Math.max(1, ...scores));
  const header = top[at];
  if (!header) return undefined;
  const excess = filled[at + 1 + MAX_ROWS];
  if (excess) throw new InputError(`${placeOf(excess.number)}: ${TOO_MANY_STATIONS}`);
  const below = filled.slice(at + 1).map(({ number, cells }) => rowOf(placeOf(number), cells));
  const rows = below.filter(({ cells }) => cells.some(Boolean));
  return {
    place: header.place,
    titles: header.cells,
    rows,
    form: "sheet",
    sheet: sheet.name,
    usualMark: undefined,
    warnings: [],
  };
}

/** The sheet of this name, or else the first visible one that lists stations. */
export function xlsxTable(zip: ZipArchive, file: string, sheetName: string | undefined): StationTable {
  const sheets = sheetsOf(zip, file);
  const wanted = sheets.filter(({ name, isHidden }) =>
    sheetName === undefined ? !isHidden : name.normalize() === sheetName.normalize(),
  );
  if (sheetName !== undefined && wanted.length === 0)
    throw new InputError(
      `${file}: ${unknownName(
        "sheet",
        sheetName,
        sheets.map(({ name }) => quoted(name).slice(1, -1)),
      )}`,
    );
  const [first, ...others] = wanted.flatMap((sheet) => tableIn(sheet, file) ?? []);
  if (!first) {
    const where = sheetName === undefined ? ": in every visible sheet," : `, sheet ${quoted(sheetName)}:`;
    throw new InputError(`${file}${where} ${NO_HEADER}`);
  }
  const warnings = others.map(
    ({ place, sheet = "" }) =>
      `${place}: this sheet lists stations too, but only ${quoted(first.sheet ?? "")} is read. ` +
      `To choose, write stations: { file: …, sheet: ${quoted(sheet)} }.`,
  );
  return { ...first, warnings };
}
