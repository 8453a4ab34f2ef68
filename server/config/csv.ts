import { createRequire } from "node:module";
import type { CsvError, Options } from "csv-parse/sync";
import { InputError } from "../../shared/input/input-error.ts";

export interface Row {
  /** The line of the file on which it begins. */
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Header extends Row {
  readonly separator: string;
  readonly lastLine: number;
}

const SEPARATORS = [",", ";", "\t", "|"];
export const MAX_HEADER_LINE = 100;
const MAX_HEAD_LENGTH = 64 * 1024;
/** A spreadsheet has 16,384 columns, and may save a separator for each. */
export const MAX_ROW_LENGTH = 32 * 1024;

const require = createRequire(import.meta.url);

/** The library is loaded on first use, since most runs read no CSV. */
function parse(text: string, separator: string, options: Options = {}): string[][] {
  const library: typeof import("csv-parse/sync") = require("csv-parse/sync");
  return library.parse(text, {
    delimiter: separator,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
    ...options,
  });
}

/** Hands over each row with its first and last line. Gives the line of a row that never ends, if there is one. */
function eachRow(
  text: string,
  separator: string,
  take: (row: Row, lastLine: number) => void,
): number | undefined {
  let line = 1;
  try {
    parse(text, separator, {
      on_record: (cells, { lines }) => {
        take({ line, cells: cells.map((cell) => cell.trim()) }, lines);
        line = lines + 1;
        return null;
      },
    });
    return undefined;
  } catch (error) {
    if ((error as CsvError).code?.startsWith("CSV_")) return line;
    throw error;
  }
}

/** The row near the top that `scoreOf` rates highest above 0, with the separator that makes it so. */
export function findHeader(text: string, scoreOf: (cells: readonly string[]) => number): Header | undefined {
  const head = text.slice(0, MAX_HEAD_LENGTH).split("\n", MAX_HEADER_LINE).join("\n");
  let best: { header?: Header; score: number } = { score: 0 };
  for (const separator of SEPARATORS.filter((mark) => head.includes(mark))) {
    eachRow(head, separator, (row, lastLine) => {
      const score = scoreOf(row.cells);
      if (score > best.score) best = { header: { ...row, separator, lastLine }, score };
    });
  }
  return best.header;
}

/** Hands over the rows below the header that are not empty. A cell may run over several lines. */
export function eachRowBelow(header: Header, text: string, file: string, take: (row: Row) => void): void {
  const openLine = eachRow(text, header.separator, (row) => {
    if (row.line > header.lastLine && row.cells.some(Boolean)) take(row);
  });
  if (openLine === undefined) return;
  throw new InputError(`${file}:${openLine}: a quotation mark opens a cell and never closes it. Add one.`);
}

/** The cells of a row that is known to be one line, so that its faults stay its own. */
export function cellsOf(line: string, separator: string): string[] {
  if (line.length > MAX_ROW_LENGTH)
    throw new InputError(`this row is over ${MAX_ROW_LENGTH} characters long.`);
  if (!line.includes('"')) return line.split(separator);
  try {
    return parse(line, separator)[0] ?? [];
  } catch {
    throw new InputError("a quotation mark opens a cell and never closes it. Add one.");
  }
}
