import { InputError, refusalOf } from "../../../shared/errors/input-error.ts";
import type { Horizon } from "../../../shared/orbit/horizon.ts";
import { horizonFrom, horizonPointOf } from "./horizon-points.ts";

const NUMBER = String.raw`([-+]?\d{1,9}(?:[.,]\d{1,20})?)°?`;
const PAIR = new RegExp(`^${NUMBER}(?: ?[:/=] ?| |, )${NUMBER}$`);
const COMMA_PAIR = /^([-+]?[\d.]{1,30}),([-+]?[\d.]{1,30})$/;
/** What may stand between two points, in the order in which they are tried. */
const SEPARATORS = [/[;|\n]/, /[\])] ?,? ?[[(]/, /, ?/, / /];

function pairsInJson(text: string): unknown[][] | undefined {
  try {
    const points: unknown[] = JSON.parse(text);
    return points.map((point) =>
      Array.isArray(point) ? point : [Object(point).azimuthDeg, Object(point).elevationDeg],
    );
  } catch {
    return undefined;
  }
}

function pairsInText(text: string): number[][] | undefined {
  const inner = text.replace(/[^\S\n]+/g, " ").replace(/^[[( ]{1,4}|[\]) ]{1,4}$/g, "");
  for (const separator of SEPARATORS) {
    const items = inner.split(separator).flatMap((item) => item.trim() || []);
    const pairs = items.map((item) => (PAIR.exec(item) ?? COMMA_PAIR.exec(item))?.slice(1));
    // One item alone could be two points with commas inside them, or one point with decimal commas.
    if (pairs.length >= 2 && pairs.every((pair) => pair !== undefined))
      return pairs.map((pair) => pair.map((number) => Number(number.replace(",", "."))));
  }
  return undefined;
}

/** Whether a cell is meant as a list of points, though it may have a mistake in it. */
export function holdsPoints(cell: string): boolean {
  return /^\[\s*[[{]|^\(?[-+]?\d[\d.,°]{0,30}\s{0,9}[:/=;|\s]\s{0,9}[-+]?\d/.test(cell);
}

/** The points in one cell of a station list: `0 5; 90 12.5`, or JSON. An error's message is worded to follow the cell. */
export function horizonInCell(cell: string): Horizon {
  const pairs = pairsInJson(cell) ?? pairsInText(cell);
  const isPair = (pair: readonly unknown[]): pair is [number, number] =>
    pair.length === 2 && pair.every((angle) => typeof angle === "number");
  if (!pairs?.every(isPair))
    throw new InputError(
      "is no list of points. Write each azimuth with its elevation, like 0 5; 90 12.5; 180 3.",
    );
  try {
    return horizonFrom(pairs.map(([azimuthDeg, elevationDeg]) => horizonPointOf(azimuthDeg, elevationDeg)));
  } catch (error) {
    throw new InputError(`is no horizon: ${refusalOf(error)}`);
  }
}
