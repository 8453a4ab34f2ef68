import type { Interval } from "../time/interval.ts";
import type { Propagator } from "./constellation.ts";
import { indexAt } from "./index-at.ts";
import { joined } from "./state-spans.ts";
import { type State, statesOneByOne } from "./states.ts";

/** A stretch of one satellite's motion that comes from one source: a segment of a table, or one element set. */
export interface OrbitPiece extends Interval {
  stateAt(timeMs: number): State | undefined;
  /** Why there is no state within the piece, as a clause about the satellite. */
  faultAt?(timeMs: number): string | undefined;
}

/** Says why a satellite has no state between two of its spans, either of which may be missing. */
export type ExplainGap = (before: Interval | undefined, after: Interval | undefined) => string;

interface PiecewiseOrbit {
  readonly pieces: readonly OrbitPiece[];
  readonly spans: readonly Interval[];
}

const startOf = ({ fromMs }: Interval): number => fromMs;

function pieceAt({ pieces, spans }: PiecewiseOrbit, timeMs: number): OrbitPiece | undefined {
  const isCovered = timeMs <= (spans[indexAt(spans, startOf, timeMs)]?.toMs ?? -Infinity);
  return isCovered ? pieces[indexAt(pieces, startOf, timeMs)] : undefined;
}

/** Each satellite's pieces are in order. Where two meet, the later one counts. Outside them it has no state. */
export function piecewisePropagator(
  piecesBySatellite: ReadonlyMap<string, readonly OrbitPiece[]>,
  explainGap: ExplainGap,
): Required<Propagator> {
  const orbits = new Map(
    [...piecesBySatellite].map(([id, pieces]) => [id, { pieces, spans: joined(pieces) }]),
  );
  function orbitOf(satellite: string): PiecewiseOrbit {
    const orbit = orbits.get(satellite);
    if (!orbit) throw new RangeError(`There is no satellite ${satellite}.`);
    return orbit;
  }
  const satellites = [...orbits.keys()];
  const stateOf = (satellite: string, timeMs: number): State | undefined =>
    pieceAt(orbitOf(satellite), timeMs)?.stateAt(timeMs);
  return {
    satellites,
    stateOf,
    statesAt: (timeMs) => statesOneByOne(satellites, stateOf, timeMs),
    spansOf: (satellite) => orbitOf(satellite).spans,
    faultOf(satellite, timeMs): string | undefined {
      const orbit = orbitOf(satellite);
      const piece = pieceAt(orbit, timeMs);
      if (piece) return piece.faultAt?.(timeMs);
      const index = indexAt(orbit.spans, startOf, timeMs);
      return explainGap(orbit.spans[index], orbit.spans[index + 1]);
    },
    piecesOf: (satellite) =>
      orbitOf(satellite)
        .pieces.map(({ fromMs, toMs }, index, all) => ({
          fromMs: Math.ceil(fromMs),
          toMs: Math.min(Math.floor(toMs), Math.ceil(all[index + 1]?.fromMs ?? Infinity) - 1),
        }))
        .filter(({ fromMs, toMs }) => fromMs <= toMs),
  };
}
