import { add, cross, dot, length, scale, subtract, unit, type Vector } from "./vector.ts";

/** A linear function on the unit sphere: its value at `place` is `slope · place − offset`. */
export interface Ramp {
  readonly slope: Vector;
  readonly offset: number;
}

export interface Extremum {
  /** A unit vector. */
  readonly place: Vector;
  readonly value: number;
}

/** Values this close count as equal, so that the ramps that meet at a corner are not counted as above it. */
const TIE = 1e-13;

function valueAt({ slope, offset }: Ramp, place: Vector): number {
  return dot(slope, place) - offset;
}

/** Some unit vector at right angles to `axis`. */
export function perpendicularTo(axis: Vector): Vector {
  const nearPole = Math.abs(axis.z) > 0.9 * length(axis);
  return unit(cross(nearPole ? { x: 1, y: 0, z: 0 } : { x: 0, y: 0, z: 1 }, axis));
}

function difference(a: Ramp, b: Ramp): Ramp {
  return { slope: subtract(a.slope, b.slope), offset: a.offset - b.offset };
}

/** The places where two ramps are both zero: two, or none. */
export function commonZeros(
  { slope: a, offset: aOffset }: Ramp,
  { slope: b, offset: bOffset }: Ramp,
): Vector[] {
  // Written out in numbers, since the coverage and route analyses spend much of their time here.
  const alongX = a.y * b.z - a.z * b.y;
  const alongY = a.z * b.x - a.x * b.z;
  const alongZ = a.x * b.y - a.y * b.x;
  const size2 = alongX * alongX + alongY * alongY + alongZ * alongZ;
  const mixX = b.x * aOffset - a.x * bOffset;
  const mixY = b.y * aOffset - a.y * bOffset;
  const mixZ = b.z * aOffset - a.z * bOffset;
  const x = (mixY * alongZ - mixZ * alongY) * (1 / size2);
  const y = (mixZ * alongX - mixX * alongZ) * (1 / size2);
  const z = (mixX * alongY - mixY * alongX) * (1 / size2);
  const reach = Math.sqrt((1 - (x * x + y * y + z * z)) / size2);
  if (!Number.isFinite(reach)) return [];
  return [
    { x: x + alongX * reach, y: y + alongY * reach, z: z + alongZ * reach },
    { x: x - alongX * reach, y: y - alongY * reach, z: z - alongZ * reach },
  ];
}

/** The lowest place of `ramp` on the circle where `level` is zero. */
function lowestOnZero(ramp: Ramp, level: Ramp): Vector | undefined {
  const size = length(level.slope);
  const height = level.offset / size;
  if (!(Math.abs(height) <= 1)) return undefined;
  const axis = scale(level.slope, 1 / size);
  const downhill = cross(axis, cross(axis, ramp.slope));
  const sideways = length(downhill) > 1e-9 ? unit(downhill) : perpendicularTo(axis);
  return add(scale(axis, height), scale(sideways, Math.sqrt(1 - height * height)));
}

/**
 * The place on the unit sphere where the `fold`-th highest ramp is lowest. It is exact: that place is the foot
 * of one ramp, the lowest point of the seam between two, or a corner of three, and all of these are tried.
 */
export function deepestGap(ramps: readonly Ramp[], fold: number): Extremum {
  let best: Extremum = { place: { x: 0, y: 0, z: 1 }, value: Infinity };
  const consider = (place: Vector, ramp: Ramp): void => {
    const value = valueAt(ramp, place);
    if (!(value < best.value - TIE)) return;
    let above = 0;
    for (const other of ramps) if (valueAt(other, place) > value + TIE && ++above === fold) return;
    best = { place, value };
  };
  for (const [index, first] of ramps.entries()) {
    consider(unit(scale(first.slope, -1)), first);
    const seams: Ramp[] = [];
    for (const second of ramps.slice(index + 1)) {
      const seam = difference(first, second);
      const lowest = lowestOnZero(first, seam);
      if (!lowest) continue;
      consider(lowest, first);
      for (const other of seams) for (const corner of commonZeros(seam, other)) consider(corner, first);
      seams.push(seam);
    }
  }
  return best;
}

/** The place where the lowest of many ramps is highest. It solves only for the few ramps that limit the result. */
export function highestFloor(ramps: readonly Ramp[]): Extremum {
  const binding: Ramp[] = [];
  let place: Vector = { x: 0, y: 0, z: 1 };
  let bound = Infinity;
  for (;;) {
    let lowest: Ramp | undefined;
    let value = Infinity;
    for (const ramp of ramps) {
      const here = valueAt(ramp, place);
      if (here < value) [lowest, value] = [ramp, here];
    }
    if (!lowest || value >= bound - 10 * TIE || binding.includes(lowest)) return { place, value };
    binding.push(lowest);
    const gap = deepestGap(
      binding.map(({ slope, offset }) => ({ slope: scale(slope, -1), offset: -offset })),
      1,
    );
    [place, bound] = [gap.place, -gap.value];
  }
}
