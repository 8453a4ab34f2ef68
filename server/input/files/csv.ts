import { createRequire } from "node:module";
import type { CsvError, Options } from "csv-parse/sync";
import { InputError } from "../../../shared/errors/input-error.ts";
import { filledLines } from "./lines.ts";

export interface CsvRow {
  /** The line of the file on which it begins. */
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Header extends CsvRow {
  readonly separator: string;
  readonly lastLine: number;
}

const SEPARATORS = [",", ";", "\t", "|"];
export const MAX_HEADER_LINE = 100;
const MAX_HEAD_LENGTH = 64 * 1024;
/** A spreadsheet has 16,384 columns, and may save a separator for each. */
const MAX_ROW_LENGTH = 64 * 1024;
const MAX_LINES_IN_ROW = 50;
const TOO_LONG = `this row is over ${MAX_ROW_LENGTH} characters long. Is it the right file?`;
const UNCLOSED = "a quotation mark opens a cell and never closes it. Add one.";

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

/** Calls `take` for each row. If a quoted cell is never closed, it returns the line on which that row begins. */
function eachRow(
  text: string,
  separator: string,
  take: (row: CsvRow, lastLine: number) => void,
): number | undefined {
  let last = { lines: 0, empty_lines: 0 };
  const lineAfter = (emptyLines: number): number => last.lines + 1 + emptyLines - last.empty_lines;
  try {
    // A spreadsheet may save a million rows of bare separators, and the library is quick only over blank lines.
    parse(text.replace(/^[ \t,;|]+$/gm, ""), separator, {
      skip_empty_lines: true,
      on_record: (cells, info) => {
        take({ line: lineAfter(info.empty_lines), cells: cells.map((cell) => cell.trim()) }, info.lines);
        last = info;
        return null;
      },
    });
    return undefined;
  } catch (error) {
    const { code, empty_lines } = error as CsvError;
    if (code?.startsWith("CSV_")) return lineAfter(Number(empty_lines));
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

/** Calls `take` for each row below the header. A cell may run over several lines. */
export function eachRowBelow(header: Header, text: string, file: string, take: (row: CsvRow) => void): void {
  for (const [, line, whole] of filledLines(text)) {
    if (whole.length > MAX_ROW_LENGTH) throw new InputError(`${file}:${line}: ${TOO_LONG}`);
  }
  const openLine = eachRow(text, header.separator, (row) => {
    if (row.line > header.lastLine) take(row);
  });
  if (openLine !== undefined) throw new InputError(`${file}:${openLine}: ${UNCLOSED}`);
}

/**
 * The cells of a row that begins at `start` and has line breaks inside quotation marks, and how many breaks. Undefined
 * unless its quoting is flawless, since a quotation mark that was lost must not swallow the rows after it.
 */
export function brokenRowAt(
  text: string,
  start: number,
  separator: string,
): { cells: string[]; breaks: number } | undefined {
  const lines = text.slice(start, start + MAX_ROW_LENGTH).split("\n", MAX_LINES_IN_ROW);
  let marks = 0;
  const breaks = lines.findIndex((line) => {
    marks += line.split('"').length - 1;
    return marks % 2 === 0;
  });
  if (breaks < 1) return undefined;
  try {
    const [cells, other] = parse(lines.slice(0, breaks + 1).join("\n"), separator, { relax_quotes: false });
    return cells && !other ? { cells, breaks } : undefined;
  } catch {
    return undefined;
  }
}

/** Parses one line as a row of its own, so that a mistake in it cannot spoil the rows after it. */
export function cellsOf(line: string, separator: string): string[] {
  if (line.length > MAX_ROW_LENGTH) throw new InputError(TOO_LONG);
  if (!line.includes('"')) return line.split(separator);
  try {
    return parse(line, separator)[0] ?? [];
  } catch {
    throw new InputError(UNCLOSED);
  }
}
