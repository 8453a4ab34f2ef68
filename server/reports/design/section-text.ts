import { tableLines } from "../formats/text-table.ts";
import type { Section } from "./section.ts";

const LINE_WIDTH = 100;

/** A paragraph, wrapped at spaces and indented past its label. */
export function paragraphLines(text: string, label = ""): string[] {
  const lines = text.match(new RegExp(`\\S(?:.{0,${LINE_WIDTH - label.length - 1}}(?= |$)|\\S*)`, "g")) ?? [];
  return lines.map((line, at) => `${at === 0 ? label : " ".repeat(label.length)}${line}\n`);
}

export function sectionText({ title, parts }: Section): string {
  const body = parts.flatMap((part) => {
    if (typeof part === "string") return paragraphLines(part);
    return part.rows.length > 0 ? [...tableLines(part.columns, part.rows)] : [];
  });
  return `${title}\n${"─".repeat(title.length)}\n${body.join("")}`;
}
