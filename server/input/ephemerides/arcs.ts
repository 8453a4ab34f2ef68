import { EARTH_RATE_RAD_S } from "../../../shared/orbit/earth.ts";
import { median } from "../../../shared/orbit/median.ts";
import type { Interval } from "../../../shared/time/interval.ts";
import { type Row, refuse, shownTime, type Table } from "./table.ts";

/** Rows that one polynomial may span, and the interval of TAI in which they are flown. */
export interface Arc extends Interval {
  readonly table: Table;
  readonly rows: readonly Row[];
}

/** Below the poles, so that a table may end on the ground. */
const MIN_RADIUS_KM = 6300;
/** Beyond the Earth's Hill sphere of 1.5 million km, and below the lowest orbit in metres. */
const MAX_RADIUS_KM = 2_000_000;
/** Escape from the ground takes 11.2 km/s. */
const MAX_SPEED_KM_S = 20;
/** A step this many times the usual one is a hole. So one missing row is bridged, and two are not. */
const HOLE_STEPS = 2.5;
const NEARBY_STEPS = 5;
/** Two rows this much closer together than those round them would magnify their own rounding. */
const CROWDED_SHARE = 1 / 20;

function checkRow(table: Table, [taiMs, line, x, y, z, vx, vy, vz]: Row, previousMs: number): void {
  if (taiMs < previousMs) {
    refuse(
      table,
      `${shownTime(taiMs)} follows ${shownTime(previousMs)}. Put the rows in order of time.`,
      line,
    );
  }
  const radiusKm = Math.hypot(x, y, z);
  if (radiusKm < MIN_RADIUS_KM || radiusKm > MAX_RADIUS_KM) {
    const hint = radiusKm < MIN_RADIUS_KM ? "is under the ground." : "is no Earth orbit. Is it in metres?";
    const distance = `${Number(radiusKm.toPrecision(7))} km from the Earth's centre`;
    refuse(table, `${distance} ${hint} Positions must be in km.`, line);
  }
  const speedKmS = Math.hypot(vx, vy, vz);
  if (speedKmS > MAX_SPEED_KM_S + (table.frame === "ITRF" ? EARTH_RATE_RAD_S * radiusKm : 0)) {
    refuse(
      table,
      `${Number(speedKmS.toPrecision(5))} km/s is too fast for an Earth orbit. Is it in m/s?`,
      line,
    );
  }
}

function stepsOf(rows: readonly Row[]): number[] {
  return rows.slice(1).map(([taiMs], at) => taiMs - (rows[at]?.[0] ?? 0));
}

function withoutRepeats(rows: readonly Row[]): Row[] {
  const differs = ([taiMs, , ...state]: Row, before: Row | undefined): boolean =>
    taiMs !== before?.[0] || state.some((value, axis) => value !== before[axis + 2]);
  return rows.filter((row, at) => differs(row, rows[at - 1]));
}

/** Without one row of each crowded pair. The ends stay. */
function thinned(rows: readonly Row[]): Row[] {
  const steps = stepsOf(rows);
  const isCrowded = (at: number): boolean => {
    const aroundMs = Math.min(steps[at - 1] ?? Infinity, steps[at + 1] ?? Infinity);
    return (steps[at] ?? 0) < aroundMs * CROWDED_SHARE;
  };
  const last = steps.length;
  return rows.filter(
    (_, at) => at === 0 || at === last || !(isCrowded(at - 1) || (at === last - 1 && isCrowded(at))),
  );
}

/**
 * Cuts the rows at each hole, and where two share a time, which is how an impulse is written. A step is
 * measured against those on each side of it too, since an eccentric orbit's steps may vary a hundredfold.
 */
function unbrokenRuns(rows: readonly Row[]): Row[][] {
  const steps = stepsOf(rows);
  // A table often ends with a short step, so of two in the middle the longer is the usual one.
  const holeMsAmong = (stepsMs: readonly number[]): number => HOLE_STEPS * (median(stepsMs) ?? 0);
  const holeMs = holeMsAmong(steps);
  const isHole = (stepMs: number, at: number): boolean =>
    stepMs > holeMs &&
    stepMs > holeMsAmong(steps.slice(Math.max(0, at - NEARBY_STEPS), at)) &&
    stepMs > holeMsAmong(steps.slice(at + 1, at + 1 + NEARBY_STEPS));
  const starts = [0, ...steps.flatMap((stepMs, at) => (stepMs === 0 || isHole(stepMs, at) ? at + 1 : []))];
  return starts.map((start, at) => rows.slice(start, starts[at + 1]));
}

/** A table's arcs in order of time. Throws an InputError if its rows are no Earth orbit. */
export function arcsOf(table: Table): Arc[] {
  if (table.rows.length === 0) return [];
  for (const [at, row] of table.rows.entries()) checkRow(table, row, table.rows[at - 1]?.[0] ?? -Infinity);
  return unbrokenRuns(withoutRepeats(table.rows)).map((rows) => ({
    table,
    rows: thinned(rows),
    fromMs: Math.max(table.usable.fromMs, rows[0]?.[0] ?? 0),
    toMs: Math.min(table.usable.toMs, rows.at(-1)?.[0] ?? 0),
  }));
}
