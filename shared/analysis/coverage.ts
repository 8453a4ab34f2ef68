import { InputError } from "../errors/input-error.ts";
import { deepestGap } from "../orbit/deepest-gap.ts";
import { PAPER_RADIUS_KM } from "../orbit/earth.ts";
import { angleDeg, RAD_PER_DEG, type Vector } from "../orbit/vector.ts";
import { footprintOf, lowestElevationDeg, type Place, placeOf, zenithOf } from "./ground.ts";
import { type LeastServed, leastServed, nthHighest, onSphere } from "./least-served.ts";
import { loopApex } from "./loop-shapes.ts";
import { lowestOver } from "./lowest.ts";
import type { Survey } from "./survey.ts";

export interface WorstPlace extends Place {
  readonly elevationDeg: number;
}

/** How well the Earth is served by `fold` loops at once. */
export interface FoldCoverage {
  readonly fold: number;
  /** The paper's figure, with each loop a point at its apex. Null for an imported fleet. */
  readonly static: { readonly coverageAngleDeg: number; readonly elevationDeg: number } | null;
  readonly moving: WorstPlace & { readonly timeMs: number };
  readonly fixedAntenna: WorstPlace;
}

/** The exact solver's work grows with the cube of the points. Past this many, branch and bound is quicker. */
const MOST_FOR_EXACT = 64;
const MAX_ROUNDS = 20;
const SETTLED_DEG = 1e-7;

function checkFold(fold: number, count: number, what: string): void {
  if (Number.isInteger(fold) && fold >= 1 && fold <= count) return;
  throw new InputError(`fold must be a whole number from 1 to the number of ${what}, ${count}, not ${fold}.`);
}

/**
 * The coverage angle ψ: the least angle at the Earth's centre within which every place has `fold` of the
 * points. Exact. It also gives a place at which that whole angle is needed.
 */
export function coverageAngle(points: readonly Place[], fold = 1): Place & { angleDeg: number } {
  checkFold(fold, points.length, "points");
  const bad = points.findIndex(({ latDeg, lonDeg }) => !(Math.abs(latDeg) <= 90 && Number.isFinite(lonDeg)));
  if (bad >= 0) throw new InputError(`points[${bad}] needs a latDeg from -90 to 90 and a finite lonDeg.`);
  const zeniths = points.map(zenithOf);
  const ramps = zeniths.map((slope) => ({ slope, offset: 0 }));
  const { place } = deepestGap(ramps, fold);
  const angles = zeniths.map((zenith) => angleDeg(zenith, place)).sort((a, b) => a - b);
  return { ...placeOf(place), angleDeg: angles[fold - 1] ?? 180 };
}

/** The elevation, on the paper's sphere, of a satellite at a radius and an angle at the Earth's centre. */
export function elevationAtAngleDeg(coverageAngleDeg: number, radiusKm: number): number {
  const angle = coverageAngleDeg * RAD_PER_DEG;
  return Math.atan2(Math.cos(angle) - PAPER_RADIUS_KM / radiusKm, Math.sin(angle)) / RAD_PER_DEG;
}

/**
 * The worst place at one instant. Satellites at one height need one round. At different heights each round
 * solves for the footprints at the last round's elevation, until that stops falling.
 */
function worstAt({ loops }: Survey, fold: number, timeMs: number): LeastServed {
  const pointsKm: Vector[] = loops.flatMap((loop) => loop.holderAt(timeMs)?.positionKm ?? []);
  const tracks = pointsKm.map((point) => [point]);
  if (pointsKm.length < fold || pointsKm.length > MOST_FOR_EXACT) return leastServed(tracks, fold);
  let worst: LeastServed | undefined;
  for (let round = 0; ; round++) {
    const levelDeg = worst?.elevationDeg ?? 0;
    const footprints = pointsKm.map((point) => footprintOf(point, levelDeg, PAPER_RADIUS_KM));
    const up = deepestGap(footprints, fold).place;
    const elevationsDeg = tracks.map((track) => lowestElevationDeg(onSphere(up), track));
    const elevationDeg = nthHighest(elevationsDeg, fold);
    if (worst && (elevationDeg > levelDeg - SETTLED_DEG || round === MAX_ROUNDS)) return worst;
    worst = { up, elevationDeg };
    if (footprints.every(({ offset }) => Math.abs(offset - (footprints[0]?.offset ?? 0)) < 1e-9))
      return worst;
  }
}

/** The lowest that the `fold`-th highest holder ever is, anywhere on the paper's sphere; where, and when. */
export function worstElevation(survey: Survey, fold = 1): WorstPlace & { timeMs: number } {
  checkFold(fold, survey.loops.length, "loops");
  const { timeMs } = lowestOver(survey.timesMs, (atMs) => worstAt(survey, fold, atMs).elevationDeg);
  const { up, elevationDeg } = worstAt(survey, fold, timeMs);
  return { elevationDeg, ...placeOf(up), timeMs };
}

/** Whether `worstElevation` is at least `elevationDeg`. A design that is far off is refused at once. */
export function reachesElevation(survey: Survey, fold: number, elevationDeg: number): boolean {
  return (
    survey.loops.length >= fold &&
    worstAt(survey, fold, survey.fromMs).elevationDeg >= elevationDeg &&
    worstElevation(survey, fold).elevationDeg >= elevationDeg
  );
}

/** `worstElevation` for antennas that never change loops: each loop counts at its lowest elevation. */
export function worstFixedElevation({ loops }: Survey, fold = 1): WorstPlace {
  checkFold(fold, loops.length, "loops");
  const tracks = loops.map(({ pointsKm }) => pointsKm);
  const { up, elevationDeg } = leastServed(tracks, fold);
  return { elevationDeg, ...placeOf(up) };
}

/** `radiusKm` is that of a design's orbits. */
export function coverageOf(survey: Survey, fold: number, radiusKm: number | undefined): FoldCoverage {
  const { angleDeg } = coverageAngle(survey.constellation.loops.map(loopApex), fold);
  return {
    fold,
    static: radiusKm
      ? { coverageAngleDeg: angleDeg, elevationDeg: elevationAtAngleDeg(angleDeg, radiusKm) }
      : null,
    moving: worstElevation(survey, fold),
    fixedAntenna: worstFixedElevation(survey, fold),
  };
}
