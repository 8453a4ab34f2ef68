import type { Place } from "../../../shared/analysis/ground.ts";
import type { Column } from "../formats/text-table.ts";

/** Its cells are already formatted, so that the terminal and the HTML report say the same. */
export interface SectionTable {
  readonly columns: readonly Column<readonly string[]>[];
  readonly rows: readonly (readonly string[])[];
}

export interface Section {
  readonly title: string;
  /** Paragraphs and tables, in order. */
  readonly parts: readonly (string | SectionTable)[];
}

/** A title, a cell, and for a number its decimals. */
export type ColumnOf<Row> = readonly [string, (row: Row) => string | number | null | undefined, number?];

/** Without the sign of a negative number that rounds to zero. */
export function fixed(value: number, decimals: number): string {
  return (Number(value.toFixed(decimals)) + 0).toFixed(decimals);
}

export function tableOf<Row>(rows: readonly Row[], ...columns: ColumnOf<Row>[]): SectionTable {
  const textOf = (row: Row, [, cell, decimals = 0]: ColumnOf<Row>): string => {
    const value = cell(row) ?? "-";
    return typeof value === "number" ? fixed(value, decimals) : value;
  };
  return {
    columns: columns.map(([title, , decimals], at) => ({ title, decimals, cell: (row) => row[at] ?? "" })),
    rows: rows.map((row) => columns.map((column) => textOf(row, column))),
  };
}

export function degrees(value: number, decimals = 2): string {
  return `${fixed(value, decimals)}°`;
}

/** As `--site` takes it. */
export function placeText({ latDeg, lonDeg }: Place): string {
  return `${fixed(latDeg, 2)},${fixed(lonDeg, 2)}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

const MAX_LISTED = 6;

export function listed(names: readonly string[]): string {
  const rest = names.length - MAX_LISTED;
  return rest > 1 ? `${names.slice(0, MAX_LISTED).join(", ")} and ${rest} more` : names.join(", ");
}
