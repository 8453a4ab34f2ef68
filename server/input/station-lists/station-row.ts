import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import { wrapLongitudeDeg } from "../../../shared/orbit/earth.ts";
import type { Horizon } from "../../../shared/orbit/horizon.ts";
import type { Warn } from "../files/warnings.ts";
import { type Columns, METRES_PER, partOf, type StationColumn, type StationField } from "./columns.ts";
import { holdsHorizon, horizonIn } from "./horizon-column.ts";
import { contradicts, holdsPosition, positionIn } from "./position-column.ts";
import { angleOf, cellError, type DecimalMark, metresOf, NO_VALUE, numberOf } from "./quantities.ts";
import type { StationRow } from "./station-table.ts";

export interface TableLayout {
  readonly titles: readonly string[];
  readonly columns: Columns;
  readonly mark: DecimalMark | undefined;
}

/** What reading a row needs besides the layout, and where it leaves what it has noticed. */
export interface RowContext {
  readonly layout: TableLayout;
  /** Takes the index of each column from which something was read. */
  readonly used: Set<number>;
  readonly warn: Warn;
  readonly horizonInFile: (path: string) => Horizon;
}

type Value = string | number;
type Values = Partial<Record<StationField, Value>>;

const MAX_CELL_LENGTH = 200;
/** Two columns of one quantity, such as decimal degrees and degrees-minutes-seconds, may differ by rounding. */
const AGREEMENT: Partial<Record<StationField, number>> = { latDeg: 0.001, lonDeg: 0.001, altM: 1 };
/** Lists use columns such as "Type" for many purposes, so any value but these is ignored there. */
const LOOSE_VALUES: Partial<Record<StationField, RegExp>> = {
  role: /^(terminal|gateway)$/,
  type: /^(tracking|fixed)$/,
};

/** A coordinate's cell, with the minutes, seconds and hemisphere that the next columns may hold. */
function coordinateText(
  column: StationColumn,
  cells: readonly string[],
  { layout: { titles }, used }: RowContext,
): string {
  const letter = column.field === "latDeg" ? /^(n|s|north|south)$/i : /^(e|w|east|west)$/i;
  const parts = [cells[column.index]];
  for (let at = column.index + 1; at <= column.index + 3; at++) {
    const part = partOf(titles[at] ?? "", column);
    if (part === "minutes" || part === "seconds") {
      parts.push(cells[at] || "0");
      used.add(at);
    } else if (part === undefined && titles[at]) break;
  }
  const hemisphere = cells.findIndex((cell, at) => {
    if (!letter.test(cell)) return false;
    const part = titles[at] ? partOf(titles[at], column) : "direction";
    return part === "hemisphere" || (part === "direction" && at === column.index + parts.length);
  });
  used.add(hemisphere);
  return [...parts, cells[hemisphere]].join(" ").trim();
}

function coordinateOf(text: string, { field, words }: StationColumn): number {
  const [letters, positive, negative] =
    field === "latDeg"
      ? (["NS", /^n(orth)?$/, /^s(outh)?$/] as const)
      : (["EW", /^e(ast)?$/, /^w(est)?$/] as const);
  // Under "Longitude (°W)" a positive number is west. Under "Lat (d m s)" the s is seconds.
  const reversed =
    words.some((word) => negative.test(word)) && !words.some((word) => positive.test(word) || word === "m");
  const angle = angleOf(text, letters, reversed ? -1 : 1);
  const degrees = words.some((word) => word.startsWith("rad")) ? (angle * 180) / Math.PI : angle;
  const limit = field === "latDeg" ? 90 : 360;
  if (Math.abs(degrees) > limit + 1e-4) {
    throw new InputError(`is beyond ${limit}°.${limit === 90 ? " Are latitude and longitude swapped?" : ""}`);
  }
  const held = field === "latDeg" ? Math.max(-90, Math.min(90, degrees)) : wrapLongitudeDeg(degrees);
  return Number(held.toFixed(12));
}

function onOneLine(text: string): string {
  return text
    .split("\n")
    .flatMap((part) => part.trim() || [])
    .join(" ");
}

function valueIn(
  column: StationColumn,
  { cells, isNumber }: StationRow,
  context: RowContext,
): Value | undefined {
  const { field, words, title } = column;
  const cell = cells[column.index] ?? "";
  const mark = isNumber?.[column.index] ? "." : context.layout.mark;
  if (field === "name") return onOneLine(cell) || undefined;
  if (NO_VALUE.test(cell)) return undefined;
  const choices = LOOSE_VALUES[field];
  if (choices)
    return words.includes("role") || choices.test(cell.toLowerCase()) ? cell.toLowerCase() : undefined;
  const isCoordinate = field === "latDeg" || field === "lonDeg";
  // A column such as "Lat N/S" is read along with the one that has the number.
  if (isCoordinate && /^[nsew]$/i.test(cell) && partOf(title, column)) return undefined;
  const text = isCoordinate ? coordinateText(column, cells, context) : cell;
  try {
    if (text.length > MAX_CELL_LENGTH) throw new InputError("is no number.");
    if (isCoordinate) return coordinateOf(text, column);
    if (field !== "altM") return numberOf(text, mark);
    return metresOf(text, mark, words.map((word) => METRES_PER[word]).find(Boolean) ?? 1);
  } catch (error) {
    throw cellError(text, column, error);
  }
}

function agree(field: StationField, a: Value, b: Value): boolean {
  if (typeof a === "string" || typeof b === "string") return a === b;
  const apart = Math.abs(a - b);
  return (field === "lonDeg" ? Math.min(apart, Math.abs(apart - 360)) : apart) <= (AGREEMENT[field] ?? 0);
}

/** A position in one cell stands in for coordinates that a row lacks, and otherwise checks them. */
function addPosition(values: Values, column: StationColumn, cell: string, { used, warn }: RowContext): void {
  if (values.latDeg === undefined && values.lonDeg === undefined) {
    const site = positionIn(column, cell);
    if (site) Object.assign(values, site, { altM: values.altM ?? site.altM });
    used.add(column.index);
  } else if (contradicts(column, cell, Number(values.latDeg), Number(values.lonDeg))) {
    warn(
      `${quoted(cell)} under ${quoted(column.title)} is far from the coordinates, which are used. Is a sign wrong?`,
    );
  }
}

function checkRequired(values: Values, columns: Columns): void {
  for (const [field, [column]] of columns) {
    const needed = column && holdsPosition(column) ? "latDeg" : field;
    if (values[needed] !== undefined || !["name", "latDeg", "lonDeg"].includes(needed)) continue;
    throw new InputError(
      `there is no value under ${quoted(column?.title ?? "")}. Fill it in, or remove the row.`,
    );
  }
}

/** A row as a config would spell its station. Throws an InputError that names the cell. */
export function stationDataOf(row: StationRow, context: RowContext): unknown {
  const { layout, used } = context;
  const values: Values = {};
  const positions: StationColumn[] = [];
  let horizon: Horizon | undefined;
  for (const [field, columns] of layout.columns) {
    for (const column of columns) {
      const cell = row.cells[column.index] ?? "";
      if (holdsPosition(column)) {
        positions.push(column);
        continue;
      }
      if (holdsHorizon(column, cell)) {
        const own = horizonIn(column, cell, context.horizonInFile, context.warn);
        if (own && horizon) throw new InputError("two columns give a horizon. Remove one.");
        horizon ??= own;
        used.add(column.index);
        continue;
      }
      const value = valueIn(column, row, context);
      if (value !== undefined || !LOOSE_VALUES[field]) used.add(column.index);
      if (value === undefined) continue;
      values[field] ??= value;
      if (agree(field, values[field], value)) continue;
      throw new InputError(
        `the columns ${columns.map(({ title }) => quoted(title)).join(" and ")} disagree. Remove one.`,
      );
    }
  }
  for (const column of positions) addPosition(values, column, row.cells[column.index] ?? "", context);
  checkRequired(values, layout.columns);
  const { type, beamwidthDeg, slewDegS, acquireS, uplinkMHz, downlinkMHz, ...station } = values;
  const given = (settings: object): object =>
    Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
  const hasCarriers = uplinkMHz !== undefined || downlinkMHz !== undefined;
  return {
    ...given({ ...station, horizon }),
    antenna: given({ type, beamwidthDeg, slewDegS, acquireS }),
    ...(hasCarriers ? { carriers: given({ uplinkMHz, downlinkMHz }) } : {}),
  };
}
