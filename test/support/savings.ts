/** The ways in which editors and systems save one text. */
export const SAVINGS: Record<string, (text: string) => string | Buffer> = {
  "a byte-order mark": (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "CR alone": (text) => text.replaceAll("\n", "\r"),
  "UTF-16LE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "unmarked UTF-16": (text) => Buffer.from(text, "utf16le"),
  "decomposed accents": (text) => text.normalize("NFD"),
  "no-break spaces": (text) => text.replaceAll(" ", "\u00A0"),
  "no last line end": (text) => text.trimEnd(),
  "a closing Ctrl-Z": (text) => `${text}\x1A`,
};
