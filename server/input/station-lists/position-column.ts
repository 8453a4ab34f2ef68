import { InputError } from "../../../shared/errors/input-error.ts";
import { type Site, wrapLongitudeDeg } from "../../../shared/orbit/earth.ts";
import { siteOfLocator } from "../../../shared/orbit/maidenhead.ts";
import type { StationColumn } from "./columns.ts";
import { cellError, NO_VALUE } from "./quantities.ts";

const WKT_POINT =
  /^(?:SRID=4326;)?(?:MULTI)?POINT ?Z? ?\({1,2}([^\s()]+) ([^\s()]+)(?: ([^\s(),]+))?\){1,2}$/i;
/** The width of the largest square that a locator names. */
const POSITION_AGREEMENT_DEG = 2;

/** Whether a column has a whole position in each cell: a Maidenhead locator, or a point in well-known text. */
export function holdsPosition({ field }: StationColumn): boolean {
  return field === "locator" || field === "wkt";
}

function siteIn({ field }: StationColumn, cell: string): Site | undefined {
  if (field === "locator") return siteOfLocator(cell);
  const [, lon, lat, alt = 0] = WKT_POINT.exec(cell.slice(0, 200)) ?? [];
  return lon ? { latDeg: Number(lat), lonDeg: Number(lon), altM: Number(alt) } : undefined;
}

/** For a row that has no coordinates of its own. Undefined if the cell is empty. */
export function positionIn(column: StationColumn, cell: string): Site | undefined {
  const site = siteIn(column, cell);
  if (site || NO_VALUE.test(cell)) return site;
  const wanted =
    column.field === "locator" ? "Maidenhead locator, such as JO65ho" : "point, such as POINT (12.65 55.62)";
  throw cellError(cell, column, new InputError(`is no ${wanted}.`));
}

/** Whether a cell has a position that is not where a row's coordinates are. */
export function contradicts(column: StationColumn, cell: string, latDeg: number, lonDeg: number): boolean {
  const site = siteIn(column, cell);
  const apartDeg =
    site && Math.max(Math.abs(site.latDeg - latDeg), Math.abs(wrapLongitudeDeg(site.lonDeg - lonDeg)));
  return (apartDeg ?? 0) > POSITION_AGREEMENT_DEG;
}
