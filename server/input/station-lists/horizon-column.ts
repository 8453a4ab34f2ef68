import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import type { Horizon } from "../../../shared/orbit/horizon.ts";
import type { Warn } from "../files/warnings.ts";
import { holdsPoints, horizonInCell } from "../horizons/horizon-cell.ts";
import type { StationColumn } from "./columns.ts";
import { cellError, NO_VALUE } from "./quantities.ts";

/** A horizon that is equally high all round. */
const LEVEL = /^[-+]?\d+([.,]\d+)? ?(°|deg)?$/;
const FILE_NAME = /\.[a-z][a-z\d]{1,4}$/i;

/** Under "Horizon mask", a number is a minimum elevation, but points and a file's name are a horizon. */
export function holdsHorizon({ field }: StationColumn, cell: string): boolean {
  return field === "horizon" || (field === "minElevationDeg" && (holdsPoints(cell) || FILE_NAME.test(cell)));
}

export function horizonIn(
  column: StationColumn,
  cell: string,
  horizonInFile: (path: string) => Horizon,
  warn: Warn,
): Horizon | undefined {
  if (NO_VALUE.test(cell)) return undefined;
  if (FILE_NAME.test(cell)) return horizonInFile(cell);
  if (!holdsPoints(cell) && !LEVEL.test(cell)) {
    warn(
      `${quoted(cell)} under ${quoted(column.title)} is neither points nor a file's name, and is not read.`,
    );
    return undefined;
  }
  try {
    if (holdsPoints(cell)) return horizonInCell(cell);
    const elevationDeg = Number.parseFloat(cell.replace(",", "."));
    if (Math.abs(elevationDeg) > 90) throw new InputError("is beyond 90°.");
    return [{ azimuthDeg: 0, elevationDeg }];
  } catch (error) {
    throw cellError(cell, column, error);
  }
}
