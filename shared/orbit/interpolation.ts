import { SECOND_MS } from "../time/units.ts";
import type { State } from "./states.ts";

/** Rows of states at rising times, and how to interpolate between them. */
export interface StateTable {
  readonly method: "lagrange" | "hermite";
  readonly points: number;
  readonly timesMs: readonly number[];
  readonly positionsKm: readonly number[];
  readonly velocitiesKmS?: readonly number[] | undefined;
}

/** The index of the last row at or before `timeMs`, or 0 if there is none. `indexAt` would nearly double the cost of a state. */
export function rowAt(timesMs: readonly number[], timeMs: number): number {
  let low = 0;
  for (let high = timesMs.length - 1; low < high; ) {
    const middle = (low + high + 1) >>> 1;
    if ((timesMs[middle] ?? 0) <= timeMs) low = middle;
    else high = middle - 1;
  }
  return low;
}

/**
 * The state at `timeMs`, in the table's own frame, from the rows that lie most evenly round it.
 * The choice of rows changes only at a row, where every polynomial agrees, so the position never jumps.
 */
export function interpolate(table: StateTable, timeMs: number): State {
  const { method, timesMs, positionsKm, velocitiesKmS } = table;
  const points = Math.min(table.points, timesMs.length);
  const first = Math.max(0, Math.min(rowAt(timesMs, timeMs) - ((points - 1) >> 1), timesMs.length - points));
  const positionKm = { x: 0, y: 0, z: 0 };
  const velocityKmS = { x: 0, y: 0, z: 0 };
  for (let row = first; row < first + points; row++) {
    const rowMs = timesMs[row] ?? 0;
    // The row's Lagrange polynomial before it is scaled, with its slope: at `timeMs`, and at the row itself.
    let value = 1;
    let slope = 0;
    let ownValue = 1;
    let ownSlope = 0;
    for (let other = first; other < first + points; other++) {
      if (other === row) continue;
      const otherMs = timesMs[other] ?? 0;
      slope = slope * (timeMs - otherMs) + value;
      value *= timeMs - otherMs;
      ownSlope = ownSlope * (rowMs - otherMs) + ownValue;
      ownValue *= rowMs - otherMs;
    }
    const basis = value / ownValue;
    const basisPerS = (slope / ownValue) * SECOND_MS;
    // What the row's position (p) and velocity (v) add to the position and the velocity.
    let pToP = basis;
    let vToP = 0;
    let pToV = velocitiesKmS ? 0 : basisPerS;
    let vToV = basis;
    if (velocitiesKmS && method === "hermite") {
      const sinceS = (timeMs - rowMs) / SECOND_MS;
      const square = basis * basis;
      const squarePerS = 2 * basis * basisPerS;
      const ownSquarePerS = ((2 * ownSlope) / ownValue) * SECOND_MS;
      vToP = sinceS * square;
      vToV = square + sinceS * squarePerS;
      pToP = square - ownSquarePerS * vToP;
      pToV = squarePerS - ownSquarePerS * vToV;
    }
    const x = positionsKm[3 * row] ?? 0;
    const y = positionsKm[3 * row + 1] ?? 0;
    const z = positionsKm[3 * row + 2] ?? 0;
    const vx = velocitiesKmS?.[3 * row] ?? 0;
    const vy = velocitiesKmS?.[3 * row + 1] ?? 0;
    const vz = velocitiesKmS?.[3 * row + 2] ?? 0;
    positionKm.x += pToP * x + vToP * vx;
    positionKm.y += pToP * y + vToP * vy;
    positionKm.z += pToP * z + vToP * vz;
    velocityKmS.x += pToV * x + vToV * vx;
    velocityKmS.y += pToV * y + vToV * vy;
    velocityKmS.z += pToV * z + vToV * vz;
  }
  return { positionKm, velocityKmS };
}
