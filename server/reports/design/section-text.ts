import { tableLines } from "../formats/text-table.ts";
import type { Section, Table } from "./section.ts";

const LINE_WIDTH = 100;

/** A paragraph, wrapped at spaces and indented past its label. */
export function paragraphLines(text: string, label = ""): string[] {
  const lines = text.match(new RegExp(`\\S(?:.{0,${LINE_WIDTH - label.length - 1}}(?= |$)|\\S*)`, "g")) ?? [];
  return lines.map((line, at) => `${at === 0 ? label : " ".repeat(label.length)}${line}\n`);
}

function linesOfTable({ columns, rows }: Table): string[] {
  const aligned = columns.map(({ title, numeric }, at) => ({
    title,
    cell: (row: readonly string[]) => row[at] ?? "",
    ...(numeric && { decimals: 0 }),
  }));
  return rows.length > 0 ? [...tableLines(aligned, rows)] : [];
}

export function sectionText({ title, parts }: Section): string {
  const body = parts.flatMap((part) =>
    typeof part === "string" ? paragraphLines(part) : linesOfTable(part),
  );
  return `${title}\n${"─".repeat(title.length)}\n${body.join("")}`;
}
