import { InputError } from "../../../shared/errors/input-error.ts";
import { cellsOf, findHeader } from "../files/csv.ts";
import { filledLines } from "../files/lines.ts";

/** A day's values as a file spells them: the pole in arcseconds, and UT1 − UTC in seconds. */
export type DayTexts = readonly [mjd: string, poleX: string, poleY: string, ut1MinusUtc: string];

export interface OrientationFormat {
  readonly name: "IERS finals" | "EOP text" | "EOP CSV";
  /** The first line that may hold a day. */
  readonly firstLine: number;
  /** Undefined for a line that holds no day. */
  textsOf(line: string): DayTexts | undefined;
}

const HEAD_LENGTH = 64 * 1024;
const FINALS_ROW = /^[ \d]{5,6} \d{5}\.\d\d [IP] /;
/** The date and the MJD; a flag, and x and y with their errors; a flag, and UT1 − UTC. */
const FINALS_VALUES = /^[ \d]{5,6} (\d{5}\.\d\d) [IP] +(\S+) +\S+ +(\S+) +\S+ +[IP] ?(-?\d?\.\d{7})/;
const FINALS_EMPTY_DAY = /^[ \d]{5,6} \d{5}\.\d\d$/;
/** C04 and CelesTrak: the date, in C04's series 20 also the hour, then the MJD, x, y and UT1 − UTC. */
const TEXT_ROW =
  /^\d{4}\s+\d\d?\s+\d\d?\s+(?:\d\d?\s+)?(\d{5}(?:\.\d+)?)\s+(-?\d*\.\d+)\s+(\S+)\s+(\S+)\s+\S/;
const CSV_COLUMNS = [/^mjd$/i, /^x([_ ]?pole)?$/i, /^y([_ ]?pole)?$/i, /^ut1[-_ ]utc$/i];

function textsIn(row: RegExp, line: string): DayTexts {
  const [, mjd, poleX = "", poleY = "", ut1MinusUtc = ""] = row.exec(line) ?? [];
  if (mjd) return [mjd, poleX, poleY, ut1MinusUtc];
  throw new InputError("this is no whole row of a date, the pole and UT1-UTC. Is the file cut short?");
}

/** Headers, comments and the marks of sections begin with no digit. */
const isRow = (line: string): boolean => /^\d/.test(line);

function csvFormatOf(text: string): OrientationFormat | undefined {
  const columnsIn = (cells: readonly string[]): number[] =>
    CSV_COLUMNS.map((name) => cells.findIndex((cell) => name.test(cell)));
  const header = findHeader(text, (cells) => Number(!columnsIn(cells).includes(-1)));
  if (!header) return undefined;
  const columns = columnsIn(header.cells);
  return {
    name: "EOP CSV",
    firstLine: header.lastLine + 1,
    textsOf(line): DayTexts | undefined {
      if (/^(#|```|[,;|\s]*$)/.test(line.trim())) return undefined;
      const cells = cellsOf(line, header.separator);
      // A comma within a cell is a decimal mark. An MJD with one between thousands is then refused as too small.
      const [mjd = "", poleX = "", poleY = "", ut1MinusUtc = ""] = columns.map((column) =>
        cells[column]?.trim().replace(",", "."),
      );
      if (cells.length > Math.max(...columns) && poleX + poleY + ut1MinusUtc === "") return undefined;
      if (cells.length >= Math.min(header.cells.length, Math.max(...columns) + 2)) {
        return [mjd, poleX, poleY, ut1MinusUtc];
      }
      throw new InputError("this row has fewer cells than the header. Is the file cut short?");
    },
  };
}

/** The format of an Earth-orientation file, told by the way it begins. Undefined for any other text. */
export function orientationFormatOf(text: string): OrientationFormat | undefined {
  const head = text.slice(0, HEAD_LENGTH);
  for (const [line, firstLine] of filledLines(head)) {
    if (FINALS_ROW.test(line)) {
      const textsOf = (row: string): DayTexts | undefined =>
        isRow(row.trim()) && !FINALS_EMPTY_DAY.test(row.trim())
          ? textsIn(FINALS_VALUES, row.trim())
          : undefined;
      return { name: "IERS finals", firstLine, textsOf };
    }
    if (TEXT_ROW.test(line)) {
      const textsOf = (row: string): DayTexts | undefined =>
        isRow(row.trim()) ? textsIn(TEXT_ROW, row.trim()) : undefined;
      return { name: "EOP text", firstLine, textsOf };
    }
  }
  return /ut1[-_ ]utc/i.test(head) ? csvFormatOf(text) : undefined;
}
