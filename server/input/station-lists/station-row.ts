import { InputError, quoted, refusalOf } from "../../../shared/errors/input-error.ts";
import { wrapLongitudeDeg } from "../../../shared/orbit/earth.ts";
import { type Columns, METRES_PER, partOf, type StationColumn, type StationField } from "./columns.ts";
import { angleOf, type DecimalMark, metresOf, numberOf } from "./quantities.ts";

export interface TableLayout {
  readonly titles: readonly string[];
  readonly columns: Columns;
  readonly mark: DecimalMark | undefined;
}

type Value = string | number;

const MAX_CELL_LENGTH = 200;
const NO_VALUE = /^(|-+|[–—]|n\/?a|null|none)$/i;
/** Two columns of one quantity, such as decimal degrees and degrees-minutes-seconds, may differ by rounding. */
const AGREEMENT: Partial<Record<StationField, number>> = { latDeg: 0.001, lonDeg: 0.001, altM: 1 };
/** Lists use columns such as "Type" for many purposes, so any value but these is ignored there. */
const LOOSE_VALUES: Partial<Record<StationField, RegExp>> = {
  role: /^(terminal|gateway)$/,
  type: /^(tracking|fixed)$/,
};

/** A coordinate's cell, with the minutes, seconds and hemisphere that the next columns may hold. */
function coordinateText(column: StationColumn, cells: readonly string[], titles: readonly string[]): string {
  const letter = column.field === "latDeg" ? /^(n|s|north|south)$/i : /^(e|w|east|west)$/i;
  const parts = [cells[column.index]];
  for (let at = column.index + 1; at <= column.index + 3; at++) {
    const part = partOf(titles[at] ?? "", column);
    if (part === "minutes" || part === "seconds") parts.push(cells[at] || "0");
    else if (part === undefined && titles[at]) break;
  }
  const hemisphere = cells.find((cell, at) => {
    if (!letter.test(cell)) return false;
    const part = titles[at] ? partOf(titles[at], column) : "direction";
    return part === "hemisphere" || (part === "direction" && at === column.index + parts.length);
  });
  return [...parts, hemisphere].join(" ").trim();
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

function valueIn(column: StationColumn, cells: readonly string[], layout: TableLayout): Value | undefined {
  const { titles, mark } = layout;
  const { field, words, title } = column;
  const cell = cells[column.index] ?? "";
  if (field === "name") return cell.replace(/\s*\n\s*/g, " ") || undefined;
  if (NO_VALUE.test(cell)) return undefined;
  const choices = LOOSE_VALUES[field];
  if (choices)
    return words.includes("role") || choices.test(cell.toLowerCase()) ? cell.toLowerCase() : undefined;
  const isCoordinate = field === "latDeg" || field === "lonDeg";
  // A column such as "Lat N/S" is read along with the one that has the number.
  if (isCoordinate && /^[nsew]$/i.test(cell) && partOf(title, column)) return undefined;
  const text = isCoordinate ? coordinateText(column, cells, titles) : cell;
  try {
    if (text.length > MAX_CELL_LENGTH) throw new InputError("is no number.");
    if (isCoordinate) return coordinateOf(text, column);
    if (field !== "altM") return numberOf(text, mark);
    return metresOf(text, mark, words.map((word) => METRES_PER[word]).find(Boolean) ?? 1);
  } catch (error) {
    throw new InputError(`${quoted(text)} under ${quoted(title)} ${refusalOf(error)}`);
  }
}

function agree(field: StationField, a: Value, b: Value): boolean {
  if (typeof a === "string" || typeof b === "string") return a === b;
  const apart = Math.abs(a - b);
  return (field === "lonDeg" ? Math.min(apart, Math.abs(apart - 360)) : apart) <= (AGREEMENT[field] ?? 0);
}

/** A row as a config would spell its station. Throws an InputError that names the cell. */
export function stationDataOf(cells: readonly string[], layout: TableLayout): unknown {
  const values: Partial<Record<StationField, Value>> = {};
  for (const [field, columns] of layout.columns) {
    for (const column of columns) {
      const value = valueIn(column, cells, layout);
      if (value === undefined) continue;
      values[field] ??= value;
      if (agree(field, values[field], value)) continue;
      throw new InputError(
        `the columns ${columns.map(({ title }) => quoted(title)).join(" and ")} disagree. Remove one.`,
      );
    }
    if (values[field] === undefined && ["name", "latDeg", "lonDeg"].includes(field)) {
      throw new InputError(
        `there is no value under ${quoted(columns[0]?.title ?? "")}. Fill it in, or remove the row.`,
      );
    }
  }
  const { type, beamwidthDeg, slewDegS, acquireS, uplinkMHz, downlinkMHz, ...station } = values;
  const given = (settings: object): object =>
    Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
  const hasCarriers = uplinkMHz !== undefined || downlinkMHz !== undefined;
  return {
    ...station,
    antenna: given({ type, beamwidthDeg, slewDegS, acquireS }),
    ...(hasCarriers ? { carriers: given({ uplinkMHz, downlinkMHz }) } : {}),
  };
}
