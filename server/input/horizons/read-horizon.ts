import { InputError, quoted, refusalOf } from "../../../shared/errors/input-error.ts";
import { type Horizon, MAX_HORIZON_POINTS } from "../../../shared/orbit/horizon.ts";
import type { Direction } from "../../../shared/orbit/look.ts";
import { RAD_PER_DEG } from "../../../shared/orbit/vector.ts";
import { cellsOf, MAX_HEADER_LINE } from "../files/csv.ts";
import { refuseKnownText } from "../files/known-formats.ts";
import { filledLines } from "../files/lines.ts";
import { pathFrom } from "../files/paths.ts";
import { MEBIBYTE } from "../files/read-bytes.ts";
import { readText } from "../files/read-text.ts";
import type { Warn } from "../files/warnings.ts";
import { wordsOf } from "../files/words.ts";
import { holdsPoints, horizonInCell } from "./horizon-cell.ts";
import { horizonFrom, horizonPointOf, TOO_MANY_POINTS } from "./horizon-points.ts";

export const MAX_HORIZON_BYTES = MEBIBYTE;

/** Where a table has its two angles. */
interface AngleColumns {
  readonly azimuth: number;
  readonly elevation: number;
  readonly count: number;
}

const PLAIN_COLUMNS: AngleColumns = { azimuth: 0, elevation: 1, count: 2 };
const STK_MASK = /^[ \t]*BEGIN[ \t]+AzElMask\b/im;
const NUMBER = /^[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?$/i;
const COMMENT = /^(#|;(?![;\d])|\/\/|%|!|```|[\s,;|]*$)/;
/** A terrain profile gives the height of each point beside its angle, and may call either an elevation. */
const LENGTH_UNIT = /^(m|km|ft|feet|metres|meters|amsl)$/;
const MAX_LINE_LENGTH = 2000;

/** A comma separates only where nothing else does, since it may be the decimal mark. */
function cellsIn(line: string): string[] {
  const content = line.slice(0, MAX_LINE_LENGTH).replace(/\s#.*/, "").replaceAll("\u2212", "-");
  const isSpaced = /^[^\s"]*[^\s,"]\s+[-+\d]/.test(content) || !content.includes(",");
  const separator = [";", "\t", "|"].find((mark) => content.includes(mark)) ?? (isSpaced ? undefined : ",");
  const cells = separator ? cellsOf(content, separator) : content.replace(/\s+(?=[([°])/g, "").split(/\s+/);
  return cells.map((cell) => cell.trim());
}

function numberIn(cell = ""): number {
  const text = cell.replace(/^'| ?(°|deg)$/g, "");
  return NUMBER.test(text) ? Number(text.replace(",", ".")) : Number.NaN;
}

function columnsIn(titles: readonly string[]): AngleColumns | undefined {
  const indexOf = (noun: RegExp): number =>
    titles
      .map(wordsOf)
      .findIndex(
        (words) => words.some((word) => noun.test(word)) && !words.some((word) => LENGTH_UNIT.test(word)),
      );
  const azimuth = indexOf(/^(az|azi|azim|azimuth?|bearing)$/);
  const elevation = [/^(el|elev|elevation)$/, /^(alt|altitude|horizon|mask)$/]
    .map(indexOf)
    .find((at) => at >= 0 && at !== azimuth);
  return azimuth < 0 || elevation === undefined ? undefined : { azimuth, elevation, count: titles.length };
}

function headerOf(text: string): (AngleColumns & { line: number; titles: string[] }) | undefined {
  let header: ReturnType<typeof headerOf>;
  for (const [content, line] of filledLines(text)) {
    if (line > MAX_HEADER_LINE) break;
    if (COMMENT.test(content) || content.split('"').length % 2 === 0) continue;
    const titles = cellsIn(content);
    // A title such as "Azimuth and elevation" is no header, and the points below it show that.
    const isPoint = titles.filter((cell) => !Number.isNaN(numberIn(cell))).length >= 2;
    if (isPoint) return header && titles.length >= header.count ? header : undefined;
    const columns = columnsIn(titles);
    if (columns) header = { ...columns, line, titles };
  }
  return header?.count === PLAIN_COLUMNS.count ? header : undefined;
}

/** Whether a text is an STK mask, a table headed by azimuth and elevation, or pairs of numbers. */
export function isHorizonText(text: string): boolean {
  const head = text.slice(0, 64 * 1024);
  if (STK_MASK.test(head) || /^\s*\[\s*(\[\s*\d|\{\s*"azimuthDeg")/.test(head) || headerOf(head)) return true;
  const lines = [...filledLines(head)]
    .map(([content]) => content)
    .filter((content) => !COMMENT.test(content));
  const isPair = (content: string): boolean =>
    !content.includes('"') &&
    cellsIn(content).length === 2 &&
    !cellsIn(content).map(numberIn).some(Number.isNaN);
  return lines.length > 0 && lines.slice(0, 10).slice(-3).every(isPair);
}

function checkStkMask(text: string, count: number, file: string): void {
  const [, declared] = /^[ \t]*NumberOfPoints[ \t]+(\d{1,9})/im.exec(text) ?? [];
  if (declared === undefined || Number(declared) === count) return;
  throw new InputError(
    `${file}: NumberOfPoints is ${declared}, but there are ${count}. Is the file cut short?`,
  );
}

function pointsInTable(text: string, file: string): Direction[] {
  const isStk = STK_MASK.test(text);
  if (!isStk) refuseKnownText(text, file);
  const header = isStk ? undefined : headerOf(text);
  const { azimuth, elevation, count } = header ?? PLAIN_COLUMNS;
  const points: Direction[] = [];

  function angleIn(cells: readonly string[], at: number): number {
    const isRadians = wordsOf(header?.titles[at] ?? "").some((word) => /^rad(ians?)?$/.test(word));
    return isRadians ? Number((numberIn(cells[at]) / RAD_PER_DEG).toFixed(3)) : numberIn(cells[at]);
  }

  for (const [content, line] of filledLines(text)) {
    if (line <= (header?.line ?? 0) || COMMENT.test(content) || (isStk && /^END\s/i.test(content))) continue;
    try {
      const cells = header ? cellsIn(content) : cellsIn(content).filter(Boolean);
      const angles = [angleIn(cells, azimuth), angleIn(cells, elevation)] as const;
      const isTitle = points.length === 0 && angles.every(Number.isNaN);
      if (isTitle || (isStk && /^NumberOfPoints/i.test(content))) continue;
      if (angles.some(Number.isNaN) || cells.slice(count).some(Boolean)) {
        const wayOut = header ? "" : " Head a wider table with Azimuth and Elevation.";
        throw new InputError(
          `this line must hold an azimuth and an elevation, not ${quoted(content)}.${wayOut}`,
        );
      }
      if (points.push(horizonPointOf(...angles)) > MAX_HORIZON_POINTS) throw new InputError(TOO_MANY_POINTS);
    } catch (error) {
      throw new InputError(`${file}:${line}: ${refusalOf(error)}`);
    }
  }
  if (isStk) checkStkMask(text, points.length, file);
  return points;
}

/** A table of azimuths and elevations, an STK mask, or a JSON list of points. `file` is the name to use in messages. */
export function parseHorizon(text: string, file: string, warn: Warn): Horizon {
  const isJson = text.trimStart().startsWith("[") && holdsPoints(text.trim());
  const points = isJson ? [] : pointsInTable(text, file);
  if (points.length >= 4 && points.every(({ azimuthDeg }) => azimuthDeg < 6.3))
    warn(
      `${file}: the angles are read as degrees, but look like radians. Head them "Azimuth (rad)" and "Elevation (rad)".`,
    );
  try {
    if (isJson) return horizonInCell(text.trim());
    if (points.length > 0) return horizonFrom(points);
  } catch (error) {
    throw new InputError(`${file}: ${isJson ? "this " : ""}${refusalOf(error)}`);
  }
  throw new InputError(`${file}: the file holds no horizon. Write an azimuth and an elevation on each line.`);
}

/** Gives the horizon in a file whose path starts from `folder`. Each file is read once, however many stations name it. */
export function horizonReader(folder: string, warn: Warn): (path: string) => Horizon {
  const known = new Map<string, Horizon>();
  return (path) => {
    const file = pathFrom(folder, path);
    // Only comments and titles can hold anything but ASCII, so the code page does not matter.
    const horizon =
      known.get(file) ??
      parseHorizon(
        readText(file, MAX_HORIZON_BYTES, () => "windows-1252"),
        file,
        warn,
      );
    known.set(file, horizon);
    return horizon;
  };
}
