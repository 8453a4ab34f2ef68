import { refusalOf } from "../../../shared/errors/input-error.ts";
import { brokenRowAt, cellsOf, findHeader, type Header } from "../files/csv.ts";
import { filledLines } from "../files/lines.ts";
import type { CatalogueEntry } from "./catalogue-entry.ts";
import { OMM_KEYWORDS, OmmRecord } from "./omm.ts";

function keywordOf(title: string): string {
  return title.trim().toUpperCase().replace(/[ -]/g, "_");
}

export function ommHeaderOf(text: string): Header | undefined {
  return findHeader(text, (cells) => {
    const known = cells.filter((cell) => OMM_KEYWORDS.has(keywordOf(cell))).length;
    return known >= 3 ? known : 0;
  });
}

export function* csvEntries(text: string): Generator<CatalogueEntry> {
  const header = ommHeaderOf(text);
  if (!header) return;
  const keywords = header.cells.map(keywordOf);
  const width = keywords.findLastIndex(Boolean) + 1;
  let { lastLine } = header;
  for (const [, line, whole, start] of filledLines(text)) {
    if (line <= lastLine || /^(#|```|[\s,;|]*$)/.test(whole)) continue;
    const record = new OmmRecord(line);
    try {
      const broken =
        whole.split('"').length % 2 === 0 ? brokenRowAt(text, start, header.separator) : undefined;
      const isWhole = broken?.cells.length === header.cells.length;
      const cells = isWhole ? broken.cells : cellsOf(whole, header.separator);
      if (isWhole) lastLine = line + broken.breaks;
      const split = keywords.find(
        (keyword, at) => isWhole && OMM_KEYWORDS.has(keyword) && cells[at]?.trim().includes("\n"),
      );
      if (split) record.refuse(`the cell under ${split} holds a line break. Remove it.`);
      // Files that were joined end to end repeat their header.
      if (cells.every((cell, at) => cell.trim() === "" || keywordOf(cell) === keywords[at])) continue;
      if (cells.length < width || cells.slice(width).some((cell) => cell.trim() !== "")) {
        const hint = cells.length < width ? "Is the file cut short?" : "Quote text that holds the separator.";
        record.refuse(`this row has ${cells.length} cells, and the header has ${width}. ${hint}`);
      }
      for (let at = 0; at < width; at++) record.set(keywords[at] ?? "", cells[at] ?? "");
    } catch (error) {
      record.refuse(refusalOf(error));
    }
    yield record.toEntry();
  }
}
