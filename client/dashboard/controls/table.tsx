import "./table.css";
import type { ComponentChildren, VNode } from "preact";
import { select } from "../state/selection.ts";
import type { UrlState } from "../state/url-state.ts";
import { numberText } from "../wording/quantities.ts";
import { Button } from "./button.tsx";

export interface Column<Row> {
  readonly head: string;
  /** What the head stands for. */
  readonly title?: string;
  /** In rem. Columns without one share the rest. */
  readonly width?: number;
  readonly number?: boolean;
  /** Lets a long text take several lines, where it would be cut short. */
  readonly wrap?: boolean;
  cell(row: Row): ComponentChildren;
}

/** A column of figures, with a dash where one is missing. */
export function figureColumn<Row>(
  heading: Pick<Column<Row>, "head" | "title" | "width">,
  figureOf: (row: Row) => number | null | undefined,
  textOf = numberText,
): Column<Row> {
  const cell = (row: Row): string => {
    const figure = figureOf(row);
    return figure === undefined || figure === null ? "–" : textOf(figure);
  };
  return { ...heading, number: true, cell };
}

interface TableProps<Row> {
  readonly label: string;
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  readonly empty?: string;
  /** The field that tells the rows apart. */
  readonly keyBy: keyof Row;
}

/** A fleet of thousands would otherwise make a table too slow to keep current. */
const MAX_ROWS = 200;

export function Table<Row>({ label, columns, rows, empty = "", keyBy }: TableProps<Row>): VNode {
  if (rows.length === 0) return <p class="empty">{empty}</p>;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <div class="table" tabIndex={0}>
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map(({ head, title, width, number }) => (
              <th
                key={head}
                title={title}
                class={number ? "number" : undefined}
                style={{ width: width && `calc(${width} * var(--column, 1rem))` }}
              >
                {head}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, MAX_ROWS).map((row) => (
            <tr key={row[keyBy]}>
              {columns.map(({ head, number, wrap, cell }) => {
                const content = cell(row);
                return (
                  <td
                    key={head}
                    class={number ? "number" : wrap ? "wrap" : "clipped"}
                    title={typeof content === "string" && !number && !wrap ? content : undefined}
                  >
                    {content}
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > MAX_ROWS && <p class="note">{numberText(rows.length - MAX_ROWS)} more are not shown.</p>}
    </div>
  );
}

/** The cell that selects its row. */
export function RowButton(props: { text: string; pressed: boolean; selects: UrlState }): VNode {
  return (
    <Button class="row-button" aria-pressed={props.pressed} onClick={() => select(props.selects)}>
      {props.text}
    </Button>
  );
}
