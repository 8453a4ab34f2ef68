export interface Column<Row> {
  readonly title: string;
  /** A number is aligned on the right, with `decimals` places. */
  cell(row: Row): string | number;
  readonly decimals?: number | undefined;
}

const MEASURED_ROWS = 1000;

/** A table, line by line. Its first rows set the widths, so that one of any length can stream. */
export function* tableLines<Row>(columns: readonly Column<Row>[], rows: Iterable<Row>): Generator<string> {
  const titles = columns.map(({ title }) => title);
  const widths = titles.map((title) => title.length);
  const lineOf = (cells: string[]): string => {
    const padded = cells.map((cell, at) =>
      columns[at]?.decimals === undefined ? cell.padEnd(widths[at] ?? 0) : cell.padStart(widths[at] ?? 0),
    );
    return `${padded.join("  ").trimEnd()}\n`;
  };
  const held = [titles];
  let measured = 0;
  for (const row of rows) {
    const cells = columns.map(({ cell, decimals }) => {
      const value = cell(row);
      return typeof value === "number" ? value.toFixed(decimals) : value;
    });
    held.push(cells);
    if (measured++ >= MEASURED_ROWS) yield* held.splice(0).map(lineOf);
    else for (const [at, cell] of cells.entries()) widths[at] = Math.max(widths[at] ?? 0, cell.length);
  }
  yield* held.map(lineOf);
}
