import { enclosingBeam } from "../orbit/antenna-beam.ts";
import { EQUATORIAL_RADIUS_KM } from "../orbit/earth.ts";
import { inertialVelocityKmS, type State } from "../orbit/states.ts";
import { cross, distance, dot, segmentDistance, subtract, unit, type Vector } from "../orbit/vector.ts";
import { greatestOf, leastOf } from "./lowest.ts";
import { type LoopTrack, pairsOf, type Survey } from "./survey.ts";

/** The line between the holders of two loops. */
export interface InterLoopLink {
  readonly loops: readonly [string, string];
  readonly alwaysClear: boolean;
  /** The least height of the line above the equatorial radius. Negative if it goes through the Earth. */
  readonly clearanceKm: number;
  readonly minRangeKm: number;
  readonly maxRangeKm: number;
  /** In either direction. */
  readonly maxRangeRateKmS: number;
  /** The full angle of the cone that a terminal sweeps on an Earth-pointing satellite, at the worse end. */
  readonly swingDeg: number;
}

type Ends = readonly [State, State];

export function clearanceKmOf(a: Vector, b: Vector): number {
  return segmentDistance(a, b) - EQUATORIAL_RADIUS_KM;
}

/** The direction of `target` in a satellite's own axes: ahead, across the orbit and up. */
function bodyLine(own: State, target: State): Vector {
  const up = unit(own.positionKm);
  const across = unit(cross(up, inertialVelocityKmS(own)));
  const line = unit(subtract(target.positionKm, own.positionKm));
  return { x: dot(line, cross(across, up)), y: dot(line, across), z: dot(line, up) };
}

/** Both holders at an instant, if both can be propagated. */
export function holdersAt(a: LoopTrack, b: LoopTrack): (timeMs: number) => Ends | undefined {
  return (timeMs) => {
    const first = a.holderAt(timeMs);
    const second = b.holderAt(timeMs);
    return first && second && [first, second];
  };
}

/** The link between each pair of loops. It is clear while it passes `clearanceKm` above the Earth. */
export function interLoopLinks({ loops, timesMs }: Survey, clearanceKm = 1000): InterLoopLink[] {
  const rangeOf = ([a, b]: Ends): number => distance(a.positionKm, b.positionKm);
  const rateOf = ([a, b]: Ends): number =>
    Math.abs(dot(unit(subtract(b.positionKm, a.positionKm)), subtract(b.velocityKmS, a.velocityKmS)));
  return pairsOf(loops).flatMap(([first, second]): InterLoopLink | [] => {
    const endsAt = holdersAt(first, second);
    const samples = timesMs.map(endsAt).filter((ends) => ends !== undefined);
    if (samples.length === 0) return [];
    const lowestKm = leastOf(timesMs, endsAt, ([a, b]) => clearanceKmOf(a.positionKm, b.positionKm)).value;
    const beams = [samples.map(([a, b]) => bodyLine(a, b)), samples.map(([a, b]) => bodyLine(b, a))];
    return {
      loops: [first.id, second.id],
      alwaysClear: lowestKm >= clearanceKm && samples.length === timesMs.length,
      clearanceKm: lowestKm,
      minRangeKm: leastOf(timesMs, endsAt, rangeOf).value,
      maxRangeKm: greatestOf(timesMs, endsAt, rangeOf),
      maxRangeRateKmS: greatestOf(timesMs, endsAt, rateOf),
      swingDeg: Math.max(...beams.map((lines) => enclosingBeam(lines)?.widthDeg ?? 0)),
    };
  });
}
