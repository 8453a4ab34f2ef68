import { InputError } from "../errors/input-error.ts";
import { type Design, DesignError, deriveDesign } from "../orbit/design.ts";
import { idealConstellation } from "../orbit/ideal-source.ts";
import { reachesElevation, worstElevation } from "./coverage.ts";
import { gsoSeparation } from "./separation.ts";
import { type Survey, surveyOf } from "./survey.ts";

/** The designs to try: every combination. Tracks are spaced evenly. */
export interface SweepRange {
  readonly n: readonly number[];
  readonly tracks: readonly number[];
  readonly loopHours: readonly number[];
}

export interface Wanted {
  readonly elevationDeg: number;
  /** How many loops must be that high at once. */
  readonly fold: number;
  readonly gsoSeparationDeg: number;
}

export interface SweptDesign {
  readonly n: number;
  readonly loopHours: number;
  readonly trackLongitudesDeg: readonly number[];
  readonly loops: number;
  readonly satellites: number;
  readonly altitudeKm: number;
  readonly inclinationDeg: number;
  /** Null if there are fewer loops than the fold. */
  readonly worstElevationDeg: number | null;
  readonly gsoSeparationDeg: number;
  readonly meets: boolean;
}

/** Loops shorter than this gain next to no elevation for their many satellites. */
const SHORTEST_LOOP_HOURS = 1;

function designOf(n: number, loopHours: number, tracks: number): Design {
  const trackLongitudesDeg = Array.from({ length: tracks }, (_, track) => (track * 360) / n / tracks);
  return deriveDesign({ n, loopHours, trackLongitudesDeg });
}

function surveyed(design: Design): Survey {
  return surveyOf(idealConstellation(design, 0), 0);
}

function judged(design: Design, wanted: Wanted): SweptDesign {
  const { n, loopHours, trackLongitudesDeg, altitudeKm, inclinationDeg, loops, satellites } = design;
  const survey = surveyed(design);
  const elevationDeg = loops.length < wanted.fold ? null : worstElevation(survey, wanted.fold).elevationDeg;
  const gsoSeparationDeg = gsoSeparation(survey)?.angleDeg ?? 180;
  return {
    n,
    loopHours,
    trackLongitudesDeg,
    loops: loops.length,
    satellites: satellites.length,
    altitudeKm,
    inclinationDeg,
    worstElevationDeg: elevationDeg,
    gsoSeparationDeg,
    meets: (elevationDeg ?? -Infinity) >= wanted.elevationDeg && gsoSeparationDeg >= wanted.gsoSeparationDeg,
  };
}

/** The designs of a range, one by one. A `loopHours` that makes no design for some n comes as its `DesignError`. */
export function* sweepDesigns(range: SweepRange, wanted: Wanted): Generator<SweptDesign | DesignError> {
  for (const n of range.n) {
    for (const loopHours of range.loopHours) {
      try {
        for (const tracks of range.tracks) yield judged(designOf(n, loopHours, tracks), wanted);
      } catch (error) {
        if (!(error instanceof DesignError)) throw error;
        yield new DesignError(error.parameter, `n = ${n}: ${error.message}`);
      }
    }
  }
}

/** Of the designs that give what is wanted, the one with the fewest satellites, and then the best elevation. */
export function bestOf(designs: readonly SweptDesign[]): SweptDesign | null {
  const ranked = designs
    .filter(({ meets }) => meets)
    .sort((a, b) => a.satellites - b.satellites || (b.worstElevationDeg ?? 0) - (a.worstElevationDeg ?? 0));
  return ranked[0] ?? null;
}

/**
 * The design of the fewest satellites that gives what is wanted, and of those the one with the best elevation.
 * It tries every whole number of satellites per track, from loops of nearly 12 hours down to loops of one.
 */
export function fewestSatellites(range: Omit<SweepRange, "loopHours">, wanted: Wanted): SweptDesign | null {
  if (!Number.isInteger(wanted.fold) || wanted.fold < 1) {
    throw new InputError(`fold must be a whole number from 1, not ${wanted.fold}.`);
  }
  let best: SweptDesign | null = null;
  for (const tracks of range.tracks) {
    for (const n of range.n) {
      const trackHours = (n + 1) * 24;
      for (let perTrack = 2 * n + 3; perTrack <= trackHours / SHORTEST_LOOP_HOURS; perTrack++) {
        if (best && perTrack * tracks > best.satellites) break;
        const design = designOf(n, trackHours / perTrack, tracks);
        if (!reachesElevation(surveyed(design), wanted.fold, wanted.elevationDeg)) continue;
        const found = judged(design, wanted);
        if (!found.meets) continue;
        best = bestOf(best ? [best, found] : [found]);
        break;
      }
    }
  }
  return best;
}
