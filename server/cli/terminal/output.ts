import { type Column, tableLines } from "../../reports/formats/text-table.ts";

const CHUNK_LENGTH = 64 * 1024;

function written(text: string): Promise<boolean> {
  return new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));
}

export function* chunksOf(pieces: Iterable<string>): Generator<string> {
  let chunk = "";
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}

/** Writes to stdout no faster than it is read, and stops if the reader leaves. */
export async function print(pieces: Iterable<string>): Promise<void> {
  for (const chunk of chunksOf(pieces)) if (!(await written(chunk))) return;
}

function* jsonArrayLines(rows: Iterable<unknown>): Generator<string> {
  let separator = "";
  yield "[";
  for (const row of rows) {
    yield `${separator}\n  ${JSON.stringify(row)}`;
    separator = ",";
  }
  yield separator ? "\n]\n" : "]\n";
}

/** Prints a table for people, or a JSON array. */
export function printRows<Row>(
  columns: readonly Column<Row>[],
  rows: Iterable<Row>,
  json?: boolean,
): Promise<void> {
  return print(json ? jsonArrayLines(rows) : tableLines(columns, rows));
}
