export type CsvCell = string | number | boolean | null | undefined;

function spelt(cell: CsvCell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  // A spreadsheet would run text that begins like a formula. The apostrophe keeps it text.
  const text = /^\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  // Semicolons and tabs are quoted too, since some locales split on them.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One RFC 4180 record. Pass numbers as numbers, so that a minus sign is not taken for a formula. */
export function csvLine(cells: readonly CsvCell[]): string {
  return `${cells.map(spelt).join(",")}\r\n`;
}
