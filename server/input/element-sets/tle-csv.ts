import { type CsvRow, eachRowBelow, findHeader, type Header } from "../files/csv.ts";
import type { CatalogueEntry } from "./catalogue-entry.ts";
import { type TleLine, titleOf, tleEntryOf } from "./tle.ts";
import { nameIndexOf, tlePartOf } from "./tle-keys.ts";

/** One more than a file may have, so that reading stops there and the file is refused. */
const MAX_ROWS = 200_001;

/** The header of a table that has a column for each line of a TLE. */
export function tleHeaderOf(text: string): Header | undefined {
  const header = findHeader(text, (cells) => {
    const parts = cells.map(tlePartOf);
    return Number(parts.includes("first") && parts.includes("second"));
  });
  // A station list may have the lines of an address under such titles.
  return header && /\.\d{8}/.test(text.slice(0, 64 * 1024)) ? header : undefined;
}

export function tleCsvEntries(text: string, file: string, ignoreChecksums: boolean): CatalogueEntry[] {
  const header = tleHeaderOf(text);
  if (!header) return [];
  const parts = header.cells.map(tlePartOf);
  const nameIndex = nameIndexOf(header.cells);
  const lineIn = ({ cells, line }: CsvRow, part: "first" | "second"): TleLine | undefined => {
    const cell = cells[parts.indexOf(part)];
    return cell ? { text: cell, number: line } : undefined;
  };
  const entries: CatalogueEntry[] = [];
  eachRowBelow(header, text, file, (row) => {
    const [first, second] = [lineIn(row, "first"), lineIn(row, "second")];
    const title = titleOf(row.cells[nameIndex], row.line);
    // Files that were joined end to end repeat their header.
    if (
      entries.length >= MAX_ROWS ||
      /^(#|```)/.test(row.cells[0] ?? "") ||
      tlePartOf(first?.text ?? "") ||
      !(title ?? first ?? second)
    )
      return;
    entries.push(tleEntryOf({ title, first, second }, ignoreChecksums));
  });
  return entries;
}
