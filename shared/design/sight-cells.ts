import { commonZeros, perpendicularTo, type Ramp } from "../orbit/deepest-gap.ts";
import { add, cross, distance, dot, RAD_PER_DEG, scale, unit, type Vector } from "../orbit/vector.ts";
import { type Footing, footingUnder, footprintNear, lowestSine } from "./ground.ts";
import { pairsOf } from "./survey.ts";

/** A place, and its range to each loop of its cell. */
export interface Spot {
  readonly up: Vector;
  readonly rangesKm: readonly number[];
}

/** The places that can use just the same loops at one instant. */
export interface SightCell {
  /** Those loops, by index, and as one bit each. */
  readonly loops: readonly number[];
  readonly bits: number;
  readonly spots: Spot[];
  /** The least and the greatest range to each loop from any of the spots. */
  readonly nearestKm: number[];
  readonly farthestKm: number[];
}

/** Spots keep this far from a footprint's edge, so that they stay on their side of it when printed. */
const MARGIN_DEG = 0.005;
const RIM_SPOTS = 12;
const POLE = footingUnder({ x: 0, y: 0, z: 1 });

/** Places on either side of each footprint's edge, and in the four corners wherever two edges cross. */
function edgeZeniths(pointsKm: readonly Vector[], minElevationDeg: number): Vector[] {
  const levelsDeg = [minElevationDeg - MARGIN_DEG, minElevationDeg + MARGIN_DEG];
  const edges = pointsKm.map((point) => {
    const sidesNear = (near: Footing): Ramp[] => levelsDeg.map((level) => footprintNear(near, point, level));
    return { point, sidesNear, rough: footprintNear(POLE, point, minElevationDeg) };
  });
  const nearestTo = (guess: Vector, zeros: Vector[]): Vector | undefined =>
    zeros.sort((a, b) => dot(b, guess) - dot(a, guess))[0];

  const corners = pairsOf(edges).flatMap(([a, b]) =>
    commonZeros(a.rough, b.rough).flatMap((guess) => {
      const near = footingUnder(guess);
      const others = b.sidesNear(near);
      return a
        .sidesNear(near)
        .flatMap((side) => others.flatMap((other) => nearestTo(guess, commonZeros(side, other)) ?? []));
    }),
  );
  const rims = edges.flatMap(({ point, sidesNear, rough }) => {
    const first = perpendicularTo(point);
    const second = cross(unit(point), first);
    return Array.from({ length: RIM_SPOTS / 2 }, (_, at) => (2 * Math.PI * at) / RIM_SPOTS).flatMap(
      (turn) => {
        const spoke = { slope: add(scale(first, Math.cos(turn)), scale(second, Math.sin(turn))), offset: 0 };
        return commonZeros(rough, spoke).flatMap((guess) =>
          sidesNear(footingUnder(guess)).flatMap((side) => nearestTo(guess, commonZeros(side, spoke)) ?? []),
        );
      },
    );
  });
  return [...corners, ...rims];
}

/**
 * Divides WGS-84 by which holders each place can use. Every cell touches a corner or an edge of the footprints,
 * so none is missed, and its longest ranges are there too.
 */
export function sightCells(holdersKm: readonly (Vector | undefined)[], minElevationDeg: number): SightCell[] {
  const minSine = Math.sin(minElevationDeg * RAD_PER_DEG);
  const lit = holdersKm.flatMap((point, loop) => (point ? { loop, point, track: [point] } : []));
  const pointsKm = lit.map(({ point }) => point);
  const cells = new Map<number, SightCell>();
  for (const up of [POLE.up, ...edgeZeniths(pointsKm, minElevationDeg)]) {
    const footing = footingUnder(up);
    const seen = lit.filter(({ track }) => lowestSine(footing, track) >= minSine);
    const bits = seen.reduce((sum, { loop }) => sum | (1 << loop), 0);
    const rangesKm = seen.map(({ point }) => distance(point, footing.positionKm));
    const cell = cells.get(bits) ?? {
      loops: seen.map(({ loop }) => loop),
      bits,
      spots: [],
      nearestKm: [],
      farthestKm: [],
    };
    cells.set(bits, cell);
    cell.spots.push({ up, rangesKm });
    for (const [at, km] of rangesKm.entries()) {
      cell.nearestKm[at] = Math.min(cell.nearestKm[at] ?? km, km);
      cell.farthestKm[at] = Math.max(cell.farthestKm[at] ?? km, km);
    }
  }
  return [...cells.values()];
}
