import { posix } from "node:path";
import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../../shared/time/units.ts";
import { MEBIBYTE } from "./read-bytes.ts";
import { childOf, elementsIn, parseXml, type XmlElement } from "./xml-tree.ts";
import type { ZipArchive } from "./zip.ts";

/** A number is one that the workbook stores as such. Times and dates are text, as the sheet shows them. */
export type Cell = string | number;

export interface SheetRow {
  readonly number: number;
  readonly cells: readonly Cell[];
}

export interface Sheet {
  readonly name: string;
  readonly isHidden: boolean;
  /** Those that hold something. The sheet is unpacked when this is called. */
  rows(): SheetRow[];
}

/** The hemispheres or the unit that a format shows with a positive and with a negative number. */
type Labels = readonly [positive: string | undefined, negative: string | undefined];
type NumberStyle = "plain" | "time" | "date" | Labels;

export const WORKBOOK_PART = "xl/workbook.xml";
/** 10,000 rows of 50 columns take about 20 MiB. */
const MAX_UNPACKED_BYTES = 32 * MEBIBYTE;
const MAX_COLUMNS = 1000;
/** The formats that a workbook names by number alone (ECMA-376, part 1, §18.8.30). */
const BUILT_IN_STYLES: Readonly<Record<string, NumberStyle>> = Object.fromEntries([
  ...[14, 15, 16, 17, 22].map((id) => [id, "date"]),
  ...[18, 19, 20, 21, 45, 46, 47].map((id) => [id, "time"]),
]);

function labelIn(section: string): string | undefined {
  const shown = section.replace(/[_*].|\[[^\]]*\]|General|E[-+]0+/g, "").replace(/["\\]/g, "");
  return /(?<![a-z])([NSEW]|[Nn]orth|[Ss]outh|[Ee]ast|[Ww]est|ft|feet|km)(?![a-z])/.exec(shown)?.[0];
}

function styleOfFormat(code: string): NumberStyle {
  const [positive, ...others] = code.slice(0, 255).split(";").map(labelIn);
  const ofNumber = positive || others[0] ? ([positive, others[0]] as const) : "plain";
  const marks = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|General/gi, "");
  // A number's format has a digit's place, and that of a time has one only for fractions of a second.
  if (/[0#?]/.test(marks.replace(/s\]?[.,]0+/i, "s"))) return ofNumber;
  if (/[dy]/i.test(marks)) return "date";
  return /[hs]/i.test(marks) ? "time" : ofNumber;
}

/** By the index that a cell gives as its style. */
function numberStylesOf(styleSheet: XmlElement | undefined): NumberStyle[] {
  const own = elementsIn(childOf(styleSheet, "numFmts"), "numFmt");
  const codes = new Map(own.map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]));
  return elementsIn(childOf(styleSheet, "cellXfs"), "xf").map(({ attributes: { numFmtId } }) => {
    const code = codes.get(numFmtId);
    return code === undefined ? (BUILT_IN_STYLES[Number(numFmtId)] ?? "plain") : styleOfFormat(code);
  });
}

/** A cell that shows 33.45°S may hold 33.45 or −33.45. One that shows −33.45°N is in the south. */
function labelled(value: number, [positive, negative]: Labels): Cell {
  const label = value < 0 ? (negative ?? positive) : positive;
  if (label === undefined) return value;
  if (/^(ft|feet|km)$/.test(label)) return `${value} ${label}`;
  return value < 0 && negative === undefined ? value : `${Math.abs(value)} ${label}`;
}

/** 33:30:36, typed for degrees, minutes and seconds, is stored as 1.39625 days. */
function timeText(days: number): string {
  const ms = Math.round(Math.abs(days) * DAY_MS);
  return `${days < 0 ? "-" : ""}${Math.floor(ms / HOUR_MS)}:${Math.floor(ms / MINUTE_MS) % 60}:${(ms % MINUTE_MS) / SECOND_MS}`;
}

/** The text of a string with its runs of formatting joined, and without its phonetic guides. */
function stringOf(item: XmlElement | undefined): string {
  return elementsIn(item, "t", "rPh")
    .map(({ text }) => text)
    .join("")
    .replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(/\r\n?/g, "\n");
}

/** From 0, for a reference such as `AB12`. */
function columnOf(reference: string): number {
  const [letters = ""] = /^[A-Z]{1,4}/.exec(reference) ?? [];
  return [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

/** The sheets of an Excel workbook (.xlsx), in the order of their tabs. */
export function sheetsOf(zip: ZipArchive, file: string): Sheet[] {
  function partOf(name: string | undefined): XmlElement | undefined {
    const text = name && zip.textOf(name, MAX_UNPACKED_BYTES);
    return name && text ? parseXml(text, zip.placeOf(name)) : undefined;
  }
  const damaged = (what: string): InputError =>
    new InputError(`${file}: this workbook is damaged: ${what} is missing. Open it and save it again.`);

  const links = elementsIn(partOf("xl/_rels/workbook.xml.rels"), "Relationship").map(({ attributes }) => {
    const { Id: id, Type: type = "", Target: target = "" } = attributes;
    return { id, type: posix.basename(type), part: posix.resolve("/xl", target).slice(1) };
  });
  const linked = (type: string): XmlElement | undefined =>
    partOf(links.find((link) => link.type === type)?.part);
  const strings = elementsIn(linked("sharedStrings"), "si").map(stringOf);
  const styles = numberStylesOf(linked("styles")?.children[0]);
  const workbook = partOf(WORKBOOK_PART);
  const awaitsCalculation = elementsIn(workbook, "calcPr").some(({ attributes }) =>
    /^(1|true)$/.test(attributes.fullCalcOnLoad ?? ""),
  );

  function cellOf(cell: XmlElement): Cell {
    const { t: type = "n", s: style = "0" } = cell.attributes;
    if (type === "inlineStr") return stringOf(childOf(cell, "is"));
    const value = childOf(cell, "v")?.text.trim() ?? "";
    // A program that writes a formula does not work it out. It leaves no result, or a 0 for Excel to replace.
    const isBlank = value === "" ? type !== "str" : value === "0" && awaitsCalculation;
    if (isBlank && childOf(cell, "f")) return "(a formula that was never calculated)";
    if (value === "") return "";
    if (type === "b") return value === "1" ? "TRUE" : "FALSE";
    if (type === "s") {
      const shared = strings[Number(value)];
      if (shared === undefined) throw damaged("the text of a cell");
      return shared;
    }
    if (type !== "n" || !Number.isFinite(Number(value))) return value;
    const shown = styles[Number(style)];
    if (shown === "date") return `(a date, day ${value})`;
    if (shown === "time") return timeText(Number(value));
    return typeof shown === "object" ? labelled(Number(value), shown) : Number(value);
  }

  function rowsOf(name: string, id: string | undefined): SheetRow[] {
    const sheet = partOf(links.find((link) => link.id === id)?.part)?.children[0];
    if (!sheet) throw damaged(`the sheet ${quoted(name)}`);
    const mergedDownTo = new Map(
      elementsIn(childOf(sheet, "mergeCells"), "mergeCell").map(({ attributes: { ref = "" } }) => {
        const [first, last = ""] = ref.split(":");
        return [first, Number(last.replace(/^[A-Z]+/, ""))];
      }),
    );
    // Cells that are merged down a column hold their value only in the top one.
    const merged = new Map<number, { cell: Cell; lastRow: number }>();
    let number = 0;
    return elementsIn(childOf(sheet, "sheetData"), "row").flatMap((row) => {
      number = Number(row.attributes.r) || number + 1;
      const cells: Cell[] = [];
      let column = -1;
      for (const element of row.children.filter(({ tag }) => tag === "c")) {
        const { r: reference } = element.attributes;
        column = reference ? columnOf(reference) : column + 1;
        const cell = cellOf(element);
        if (cell === "") continue;
        if (column < 0 || column >= MAX_COLUMNS) {
          throw new InputError(
            `${file}, sheet ${quoted(name)}, row ${number}: a cell is not within the first ${MAX_COLUMNS} columns. Remove it.`,
          );
        }
        cells[column] = cell;
        const lastRow = mergedDownTo.get(reference);
        if (lastRow) merged.set(column, { cell, lastRow });
      }
      if (cells.length === 0) return [];
      for (const [at, { cell, lastRow }] of merged) if (number <= lastRow) cells[at] ??= cell;
      return { number, cells };
    });
  }

  return elementsIn(workbook, "sheet").map(({ attributes: { name = "", state = "visible", id } }) => ({
    name,
    isHidden: state !== "visible",
    rows: () => rowsOf(name, id),
  }));
}
