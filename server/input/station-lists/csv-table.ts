import { InputError } from "../../../shared/errors/input-error.ts";
import { eachRowBelow, findHeader, type Header, MAX_HEADER_LINE } from "../files/csv.ts";
import { headerScoreOf } from "./columns.ts";
import { MAX_ROWS, type StationRow, type StationTable, TOO_MANY_STATIONS } from "./station-table.ts";

export const NO_HEADER = `none of the first ${MAX_HEADER_LINE} rows is the header of a station list. Add one such as Name,Latitude,Longitude,Alt (m).`;

export function stationHeaderOf(text: string): Header | undefined {
  return findHeader(text, headerScoreOf);
}

function excessOf(cells: readonly string[], header: Header): string | undefined {
  if (!cells.slice(header.cells.length).some(Boolean)) return undefined;
  const cause =
    header.separator === "," ? "decimal commas and text with commas" : "text that holds the separator";
  return `this row has ${cells.length} cells, and the header has ${header.cells.length}. Put quotation marks around ${cause}.`;
}

/** A table of stations, as a spreadsheet saves it in text. */
export function csvTable(text: string, file: string): StationTable {
  const header = stationHeaderOf(text);
  if (!header) throw new InputError(`${file}: ${NO_HEADER}`);
  const rows: StationRow[] = [];
  let count = 0;
  eachRowBelow(header, text, file, ({ line, cells }) => {
    if (cells.some(Boolean)) rows.push({ place: `${file}:${line}`, cells, fault: excessOf(cells, header) });
    if (++count > MAX_ROWS) throw new InputError(`${file}:${line}: ${TOO_MANY_STATIONS}`);
  });
  const usualMark = header.separator === "," ? "." : undefined;
  return {
    place: `${file}:${header.line}`,
    titles: header.cells,
    rows,
    form: "sheet",
    usualMark,
    warnings: [],
  };
}
