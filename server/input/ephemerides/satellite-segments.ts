import { quoted } from "../../../shared/errors/input-error.ts";
import { interpolate } from "../../../shared/orbit/interpolation.ts";
import type { TableSegment } from "../../../shared/orbit/table-segment.ts";
import { distance } from "../../../shared/orbit/vector.ts";
import { isoTime } from "../../../shared/time/units.ts";
import type { Warn } from "../files/warnings.ts";
import { segmentsOfArc } from "./arc-segments.ts";
import { type Arc, arcsOf } from "./arcs.ts";
import type { EarthOrientation } from "./earth-orientation.ts";
import { worstInterpolationError } from "./interpolation-error.ts";
import { joinedAcrossFiles } from "./join-files.ts";
import { utcOfTai } from "./leap-seconds.ts";
import { laterOverEarlier } from "./overlaps.ts";
import { datesCovered } from "./read-earth-orientation.ts";
import { placed, type RefusedTable, refuse, shownTime, type Table, type TableHeading } from "./table.ts";

/** A satellite's tables, in the order of the files and within each. */
export type SatelliteTables = readonly [Table | RefusedTable, ...(Table | RefusedTable)[]];

/** A segment, and the table that it comes from. */
interface Part {
  readonly table: Table;
  readonly segment: TableSegment;
}

const MAX_ARCS = 5000;
/** A hundredth of a degree, seen from 570 km. */
const MAX_QUIET_ERROR_KM = 0.1;
/** Above what linear interpolation within that error can cause in a low orbit. */
const MAX_QUIET_MISFIT_KM_S = 0.1;

function warnOfOtherObjects(tables: readonly TableHeading[], warn: Warn): void {
  const [first, ...rest] = tables.filter(({ objectId }) => objectId !== undefined);
  const other = rest.find(({ objectId }) => objectId !== first?.objectId);
  if (!first || !other) return;
  const ids = `${quoted(other.objectId ?? "")} here, and ${quoted(first.objectId ?? "")} at ${first.file}:${first.line}`;
  warn(
    placed(other, `its OBJECT_ID is ${ids}. Both are flown as one satellite. If they are two, rename one.`),
  );
}

/** A segment that ends at 59.999 meets one that begins at 00.000, since no instant of a run lies between them. */
function closed({ table, segment }: Part, next: Part | undefined): Part {
  const nextMs = next?.segment.startMs ?? Infinity;
  return { table, segment: nextMs - segment.stopMs <= 1 ? { ...segment, stopMs: nextMs } : segment };
}

function warnOfGaps(parts: readonly Part[], warn: Warn): void {
  const gaps = parts.flatMap(({ table, segment }, at) => {
    const fromMs = parts[at - 1]?.segment.stopMs ?? Infinity;
    return fromMs < segment.startMs ? { table, fromMs, toMs: segment.startMs } : [];
  });
  if (!gaps[0]) return;
  const { table, fromMs, toMs } = gaps[0];
  const more = gaps.length > 1 ? `, the first of ${gaps.length}` : "";
  const gap = `a gap from ${isoTime(fromMs)} to ${isoTime(toMs)}${more}`;
  const line = table.rows.find(([taiMs]) => utcOfTai(taiMs) >= toMs)?.[1];
  warn(placed(table, `the ephemeris has ${gap}. The satellite has no position in a gap.`, line));
}

/** Rows that are Earth-fixed already need no Earth orientation. */
function checkCoverage(arcs: readonly Arc[], orientation: EarthOrientation, warn: Warn): void {
  const inertial = arcs.filter(({ table }) => table.frame !== "ITRF");
  const [first, last] = [inertial[0], inertial.at(-1)];
  const [fromMs = 0, toMs = 0] = [orientation.timesMs[0], orientation.timesMs.at(-1)];
  if (!first || !last || (first.fromMs >= fromMs && last.toMs <= toMs)) return;
  const spans =
    `the rows run from ${shownTime(first.fromMs)} to ${shownTime(last.toMs)}, ` +
    `but ${orientation.file} covers ${datesCovered(orientation)}.`;
  if (last.toMs < fromMs || first.fromMs > toMs) {
    refuse(first.table, `${spans} Use an Earth-orientation file of those dates, or none.`);
  }
  warn(placed(first.table, `${spans} Beyond that its nearest day is used, which costs about 0.5 m a day.`));
}

function coarseRowsWarning(parts: readonly Part[]): string | undefined {
  const { table, segment, errorKm, timeMs } = parts
    .map((part) => ({ ...part, ...worstInterpolationError(part.segment) }))
    .reduce((worst, part) => (part.errorKm > worst.errorKm ? part : worst));
  if (errorKm <= MAX_QUIET_ERROR_KM) return undefined;
  const method = segment.method === "hermite" ? "Hermite" : "Lagrange";
  return placed(
    table,
    `${method} interpolation through ${segment.points} rows may be out by about ${Number(errorKm.toPrecision(1))} km ` +
      `near ${isoTime(timeMs)}. The rows are too far apart for it, or not smooth. Use a shorter step.`,
  );
}

/** Lagrange's method interpolates velocities apart from positions, so wrong ones would spoil only the Doppler. */
function velocityWarning(parts: readonly Part[]): string | undefined {
  const misfit = parts.find(({ segment }) => {
    const timeMs = (segment.startMs + segment.stopMs) / 2;
    const slope = interpolate({ ...segment, velocitiesKmS: undefined }, timeMs).velocityKmS;
    return (
      segment.method === "lagrange" &&
      distance(slope, interpolate(segment, timeMs).velocityKmS) > MAX_QUIET_MISFIT_KM_S
    );
  });
  return (
    misfit &&
    placed(
      misfit.table,
      "its velocities do not fit its positions, so range rates will be wrong. Check their unit and frame.",
    )
  );
}

/** All that the files say of one satellite, as segments in order of time. Throws an InputError if it cannot be flown. */
export function satelliteSegments(
  tables: SatelliteTables,
  orientation: EarthOrientation | undefined,
  warn: Warn,
): TableSegment[] {
  const all = tables.flatMap((table) => ("cause" in table ? refuse(table, table.cause) : arcsOf(table)));
  if (all.length > MAX_ARCS)
    refuse(tables[0], `it has more than ${MAX_ARCS} segments. Use a shorter ephemeris.`);
  const arcs = laterOverEarlier(joinedAcrossFiles(all));
  if (orientation) checkCoverage(arcs, orientation, warn);
  const parts = arcs
    .flatMap((arc) => segmentsOfArc(arc, orientation).map((segment) => ({ table: arc.table, segment })))
    .map((part, at, list) => closed(part, list[at + 1]));
  if (parts.length === 0) {
    refuse(tables[0], "it has no two positions in a row within its usable span, so it cannot be flown.");
  }
  warnOfOtherObjects(tables, warn);
  warnOfGaps(parts, warn);
  // Rows that are too far apart give no slope to hold the velocities to.
  const doubt = coarseRowsWarning(parts) ?? velocityWarning(parts);
  if (doubt) warn(doubt);
  return parts.map(({ segment }) => segment);
}
