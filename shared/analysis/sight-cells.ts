import { commonZeros, perpendicularTo, type Ramp } from "../orbit/deepest-gap.ts";
import { alongArc, cross, distance, dot, RAD_PER_DEG, unit, type Vector } from "../orbit/vector.ts";
import { elevationSine, footprintNear, type GroundPoint, groundPointUnder } from "./ground.ts";
import type { Holder } from "./loop-paths.ts";
import { pairsOf } from "./survey.ts";

/** A place, and its range to each loop of its cell. */
export interface Spot {
  readonly up: Vector;
  readonly rangesKm: readonly number[];
}

/** A region in which every place sees the same set of loops, at one instant. */
export class SightCell {
  /** Those loops, by index, and as one bit each. */
  readonly loops: number[] = [];
  readonly bits: number;
  /** The least and the greatest range to each loop from any of the spots. */
  readonly nearestKm: number[] = [];
  readonly farthestKm: number[] = [];
  readonly #pointsKm: Vector[] = [];
  readonly #zeniths: Vector[] = [];
  #spots: Spot[] | undefined;

  constructor(bits: number, holders: readonly Holder[]) {
    this.bits = bits;
    for (const { loop, pointKm } of holders) {
      if (!(bits & (1 << loop))) continue;
      this.loops.push(loop);
      this.nearestKm.push(Infinity);
      this.farthestKm.push(-Infinity);
      this.#pointsKm.push(pointKm);
    }
  }

  add({ up, positionKm }: GroundPoint): void {
    this.#zeniths.push(up);
    let at = 0;
    for (const pointKm of this.#pointsKm) {
      const rangeKm = distance(pointKm, positionKm);
      this.nearestKm[at] = Math.min(this.nearestKm[at] ?? 0, rangeKm);
      this.farthestKm[at] = Math.max(this.farthestKm[at] ?? 0, rangeKm);
      at++;
    }
  }

  /** Few cells can hold the slowest route, and only those are asked for their spots. */
  get spots(): readonly Spot[] {
    this.#spots ??= this.#zeniths.map((up) => {
      const { positionKm } = groundPointUnder(up);
      const rangesKm: number[] = [];
      for (const pointKm of this.#pointsKm) rangesKm.push(distance(pointKm, positionKm));
      return { up, rangesKm };
    });
    return this.#spots;
  }
}

/** Spots keep this far from a footprint's edge, so that they stay on their side of it when printed. */
const MARGIN_DEG = 0.005;
const RIM_SPOTS = 12;
const POLE = groundPointUnder({ x: 0, y: 0, z: 1 });

/** Places on either side of each footprint's edge, and in the four corners wherever two edges cross. */
function edgeZeniths(pointsKm: readonly Vector[], minElevationDeg: number): Vector[] {
  const zeniths: Vector[] = [];
  const sidesOf = (point: Vector, near: GroundPoint): Ramp[] => [
    footprintNear(near, point, minElevationDeg - MARGIN_DEG),
    footprintNear(near, point, minElevationDeg + MARGIN_DEG),
  ];
  const addCrossings = (guess: Vector, sides: readonly Ramp[], others: readonly Ramp[]): void => {
    for (const side of sides) {
      for (const other of others) {
        const zeros = commonZeros(side, other);
        if (zeros[0] && zeros[1])
          zeniths.push(dot(zeros[1], guess) > dot(zeros[0], guess) ? zeros[1] : zeros[0]);
      }
    }
  };
  const edges = pointsKm.map((point) => ({ point, rough: footprintNear(POLE, point, minElevationDeg) }));
  for (const [a, b] of pairsOf(edges)) {
    for (const guess of commonZeros(a.rough, b.rough)) {
      const near = groundPointUnder(guess);
      addCrossings(guess, sidesOf(a.point, near), sidesOf(b.point, near));
    }
  }
  for (const { point, rough } of edges) {
    const first = perpendicularTo(point);
    const second = cross(unit(point), first);
    for (let at = 0; at < RIM_SPOTS / 2; at++) {
      const spoke = { slope: alongArc(first, second, (2 * Math.PI * at) / RIM_SPOTS), offset: 0 };
      for (const guess of commonZeros(rough, spoke))
        addCrossings(guess, sidesOf(point, groundPointUnder(guess)), [spoke]);
    }
  }
  return zeniths;
}

/**
 * Divides WGS-84 by which holders each place can use. Every cell touches a corner or an edge of the footprints,
 * so none is missed, and its longest ranges are there too.
 */
export function sightCells(holders: readonly Holder[], minElevationDeg: number): SightCell[] {
  const minSine = Math.sin(minElevationDeg * RAD_PER_DEG);
  const pointsKm = holders.map(({ pointKm }) => pointKm);
  const cells = new Map<number, SightCell>();
  for (const up of [POLE.up, ...edgeZeniths(pointsKm, minElevationDeg)]) {
    const ground = groundPointUnder(up);
    let bits = 0;
    for (const { loop, pointKm } of holders) if (elevationSine(ground, pointKm) >= minSine) bits |= 1 << loop;
    let cell = cells.get(bits);
    if (!cell) {
      cell = new SightCell(bits, holders);
      cells.set(bits, cell);
    }
    cell.add(ground);
  }
  return [...cells.values()];
}
