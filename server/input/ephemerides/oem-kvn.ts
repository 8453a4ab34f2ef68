import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import { filledLines } from "../files/lines.ts";
import type { Cursor } from "./cursor.ts";
import { checkOemVersion, checkUnit, OemSegment, STATE_UNITS } from "./oem-segment.ts";
import type { TableSink } from "./table.ts";

type Section = "header" | "metadata" | "data" | "covariance";

/** Each mark, with the sections in which it may stand and the one that it opens. */
const MARKS: ReadonlyMap<string, { readonly from: readonly Section[]; readonly to: Section }> = new Map([
  ["CCSDS_OEM_VERS", { from: ["header", "data"], to: "header" }],
  ["META_START", { from: ["header", "data"], to: "metadata" }],
  ["META_STOP", { from: ["metadata"], to: "data" }],
  ["COVARIANCE_START", { from: ["data"], to: "covariance" }],
  ["COVARIANCE_STOP", { from: ["covariance"], to: "data" }],
]);
const AWAITED: Readonly<Record<Section, string>> = {
  header: "META_START",
  metadata: "META_STOP",
  data: "META_START",
  covariance: "COVARIANCE_STOP",
};
/** The standard allows 254. */
const MAX_ROW_LENGTH = 1000;
const ROW_START = /^\d{4}-[\d-]+T\S+\s+[-+.\d]/;
const VALUE_NAMES = [...STATE_UNITS.keys()];

/** The epoch and the values of a row, without the units that some programs add in brackets. */
function fieldsOf(line: string): string[] {
  const fields = line.split(/\s+|(?=\[)/);
  if (!line.includes("[")) return fields;
  const kept: string[] = [];
  for (const field of fields) {
    const name = VALUE_NAMES[kept.length - 2];
    if (name && /^\[.*\]$/.test(field)) checkUnit(name, field.slice(1, -1));
    else kept.push(field);
  }
  return kept;
}

function readRow(line: string, number: number, segment: OemSegment): void {
  const [epoch = "", ...values] = line.length > MAX_ROW_LENGTH ? [] : fieldsOf(line);
  if (values.length === 6 || values.length === 9) {
    segment.addRow(epoch, values, number);
    return;
  }
  const hint = /[,;]/.test(line) ? "Separate them with spaces." : "Is the file damaged or cut short?";
  throw new InputError(`a row must be a time and 6 or 9 numbers, not ${quoted(line)}. ${hint}`);
}

/**
 * A row that is cut within its last number still has all of its fields. It shows by having no line end, and
 * fewer decimals there than the rows above it all have.
 */
function endsWithinANumber(text: string): boolean {
  const lines = text.slice(-4 * MAX_ROW_LENGTH).split("\n");
  if (!ROW_START.test(lines.at(-1)?.trim() ?? "")) return false;
  const [width = 0, ...above] = lines
    .map((line) => line.trim())
    .filter((line) => ROW_START.test(line))
    .map((row) => /\.\S*$/.exec(row)?.[0].length ?? 0)
    .reverse();
  return new Set(above).size === 1 && width < (above[0] ?? 0);
}

/** One message, or several in a row. */
export function readOemKvn(text: string, sink: TableSink, cursor: Cursor): void {
  let section: Section = "header";
  let segment: OemSegment | undefined;
  for (const [line, number] of filledLines(text)) {
    cursor.line = number;
    if (/^(COMMENT|#|```)/i.test(line)) continue;
    const equals = line.indexOf("=");
    const keyword = equals < 0 ? line : line.slice(0, equals).trimEnd();
    const value = line.slice(equals + 1).trim();
    const mark = MARKS.get(keyword.toUpperCase());
    if (mark) {
      if (!mark.from.includes(section))
        throw new InputError(`${AWAITED[section]} is missing before ${keyword}.`);
      section = mark.to;
      if (section === "header") checkOemVersion(value);
      if (section !== "header" && section !== "metadata") continue;
      segment?.end();
      segment = section === "metadata" ? new OemSegment(sink, number) : undefined;
    } else if (section === "data" && segment && equals < 0) readRow(line, number, segment);
    else if (section === "metadata" && equals > 0) segment?.set(keyword, value, number);
    else if (section === "header" ? ROW_START.test(line) : section !== "covariance") {
      throw new InputError(`${AWAITED[section]} is missing before ${quoted(line)}.`);
    }
  }
  if (section !== "data") throw new InputError(`the file ends before ${AWAITED[section]}. Is it cut short?`);
  segment?.end();
  if (endsWithinANumber(text)) {
    sink.warn(
      `${sink.file}:${cursor.line}: the file seems to end within this row's last number. Is it cut short?`,
    );
  }
}
