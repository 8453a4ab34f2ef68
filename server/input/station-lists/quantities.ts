import { InputError, quoted, refusalOf } from "../../../shared/errors/input-error.ts";
import { METRES_PER, type StationColumn } from "./columns.ts";

export type DecimalMark = "." | ",";

export const NO_VALUE = /^(|-+|[–—]|n\/?a|null|none)$/i;
const PART = String.raw`(\d+(?:[.,]\d*)?|[.,]\d+)`;
const SEXAGESIMAL = new RegExp(
  `^${PART}(?: ?°? ?|(?: ?[°:] ?|[ -])${PART}(?: ?'? ?|(?: ?[':] ?|[ -])${PART} ?"? ?))$`,
);
const SCIENTIFIC = /^\d+(?:[.,]\d*)?e[+-]?\d+$/i;
const HEMISPHERE = /^(north|south|east|west|[nsew])\.? ?(?=[-+\d.,])|(north|south|east|west|[nsew])\.?$/i;

/** Puts a cell and its column before a refusal of its text. */
export function cellError(text: string, { title }: StationColumn, error: unknown): InputError {
  return new InputError(`${quoted(text)} under ${quoted(title)} ${refusalOf(error)}`);
}

/** Spreadsheets keep text from being a formula with a leading apostrophe, and word processors curl the marks. */
function plain(text: string): string {
  return text
    .replace(/[\uFF01-\uFF5E]/g, (wide) => wide.normalize("NFKC"))
    .replace(/\s+/g, " ")
    .replace(/^'|^="(.*)"$/, "$1")
    .replace(/[\u2212\u2012\u2013]/g, "-")
    .replace(/[′’‘´`]/g, "'")
    .replace(/[″”“]|''/g, '"')
    .replace(/[º˚]| ?deg(rees?)?\.?/gi, "°");
}

function magnitudeOf(text: string): number {
  if (SCIENTIFIC.test(text)) return Number(text.replace(",", "."));
  const parts = SEXAGESIMAL.exec(text)?.slice(1).filter(Boolean);
  if (!parts) throw new InputError(`is no angle. Write it like -33.87, 33.87 S or 33°52'12"S.`);
  if (parts.slice(0, -1).some((part) => /[.,]/.test(part))) {
    throw new InputError(
      "has a fraction before its last part. Use decimal degrees, or whole degrees and minutes.",
    );
  }
  // No angle reaches 1000, so a comma can only be a decimal mark.
  const [degrees = 0, minutes = 0, seconds = 0] = parts.map((part) => Number(part.replace(",", ".")));
  if (minutes >= 60 || seconds > 60) throw new InputError("has 60 or more minutes or seconds.");
  return degrees + minutes / 60 + seconds / 3600;
}

/**
 * An angle in decimal degrees or in degrees, minutes and seconds. `letters` are the hemispheres of its axis, the
 * positive one first, and `bareSign` applies without one. An error's message is worded to follow the cell's text.
 */
export function angleOf(cell: string, letters: "NS" | "EW", bareSign: 1 | -1 = 1): number {
  // In 51d30m15s, the last letter is no hemisphere.
  const text = plain(cell).replace(
    /^([^dms]*\d) ?d ?([\d.,]+) ?m(?: ?([\d.,]+) ?s)?/,
    (_, d, m, s) => `${d}°${m}'${s ? `${s}"` : ""}`,
  );
  const [marked = "", before, after] = HEMISPHERE.exec(text) ?? [];
  const letter = (before ?? after)?.charAt(0).toUpperCase();
  const rest = (before ? text.slice(marked.length) : text.slice(0, text.length - marked.length)).trim();
  const magnitude = magnitudeOf(rest.replace(/^[+-] ?/, ""));
  const negative = rest.startsWith("-");
  if (!letter) return (negative ? -magnitude : magnitude) * bareSign + 0;
  if (!letters.includes(letter)) {
    throw new InputError(`is marked ${letter}, not ${letters[0]} or ${letters[1]}. Are two columns swapped?`);
  }
  if (negative) throw new InputError("has both a minus sign and a hemisphere. Keep one.");
  return (letter === letters[0] ? magnitude : -magnitude) + 0;
}

/** A number that may have its thousands grouped. `mark` is the file's decimal mark, if its coordinates show it. */
export function numberOf(cell: string, mark: DecimalMark | undefined): number {
  let text = plain(cell)
    .replace(/(?<=\d)[ '](?=\d{3}(\D|$))/g, "")
    .replace(/ ?°$/, "");
  const [, grouping] = /^[+-]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?$/.exec(text) ?? [];
  if (grouping) {
    const alone = text.split(/[.,]/).length === 2;
    if (alone && !mark) {
      const [whole, decimal] = [text.replace(grouping, ""), `${text}0`];
      throw new InputError(`may have a decimal mark or a thousands separator. Write ${whole} or ${decimal}.`);
    }
    if (!alone || grouping !== mark) text = text.replaceAll(grouping, "");
  }
  if (!/^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i.test(text)) throw new InputError("is no number.");
  return Number(text.replace(",", ".")) + 0;
}

/** A unit in the cell wins over the column's. */
export function metresOf(cell: string, mark: DecimalMark | undefined, metresPerUnit: number): number {
  const [unit = ""] = /[a-z]+$/i.exec(cell) ?? [];
  const own = METRES_PER[unit.toLowerCase()];
  const metres = numberOf(own ? cell.slice(0, -unit.length).trim() : cell, mark) * (own ?? metresPerUnit);
  return Number(metres.toFixed(6));
}
