import type { Loop } from "../orbit/constellation.ts";
import { wrapLongitudeDeg } from "../orbit/earth.ts";
import { loopPlaces } from "../orbit/loop-places.ts";
import { angleDeg, RAD_PER_DEG } from "../orbit/vector.ts";
import { type Place, placeOf, zenithOf } from "./ground.ts";
import { greatestOf, leastOf } from "./lowest.ts";
import type { Survey } from "./survey.ts";

/** A loop's ground track, in geocentric latitude. */
export interface LoopShape extends Loop {
  /** The apex of each place at which its passes lie. With more than one, the spans below take in all of them. */
  readonly apexes: readonly Place[];
  /** Where the first handover takes place. Null if there is none. */
  readonly crossing: Place | null;
  readonly latSpanDeg: number;
  readonly lonSpanDeg: number;
  /** The paper's equivalent angular dimension, by its formula 2.1.1 over the whole loop. */
  readonly eadDeg: number;
  /** The time within the survey for which nobody holds it. */
  readonly unheldS: number;
}

export function loopShapes({ constellation, loops, fromMs, toMs }: Survey): LoopShape[] {
  return constellation.loops.flatMap(({ id, apexLatDeg, apexLonDeg }, index) => {
    const track = loops[index];
    if (!track) return [];
    const placeAt = (timeMs: number): Place | undefined => {
      const state = track.holderAt(timeMs);
      return state && placeOf(state.positionKm);
    };
    const rangeOf = (measure: (place: Place) => number): [number, number] => [
      leastOf(track.timesMs, placeAt, measure).value,
      greatestOf(track.timesMs, placeAt, measure),
    ];
    const [south, north] = rangeOf(({ latDeg }) => latDeg);
    const [west, east] = rangeOf(({ lonDeg }) => wrapLongitudeDeg(lonDeg - apexLonDeg));
    const [latSpanDeg, lonSpanDeg] = [Math.max(0, north - south), Math.max(0, east - west)];
    const eadDeg = Math.sqrt(
      latSpanDeg ** 2 + lonSpanDeg ** 2 * Math.cos(((south + north) / 2 || 0) * RAD_PER_DEG),
    );
    const first = track.passes.find(({ entryMs }) => entryMs > fromMs && entryMs <= toMs);
    const crossing = (first && placeAt(first.entryMs)) ?? null;
    const places = loopPlaces(constellation, track.passes).map(({ latDeg, lonDeg }) => ({ latDeg, lonDeg }));
    const apexes = places.length > 1 ? places : [loopApex({ id, apexLatDeg, apexLonDeg })];
    return {
      id,
      apexLatDeg,
      apexLonDeg,
      apexes,
      crossing,
      latSpanDeg,
      lonSpanDeg,
      eadDeg,
      unheldS: track.unheldS,
    };
  });
}

/** The least angles at the Earth's centre between the apexes of two loops: the paper's γss1 and γss2. Null without such a pair. */
export interface ApexSeparations {
  readonly sameHemisphereDeg: number | null;
  readonly oppositeHemisphereDeg: number | null;
}

export function loopApex({ apexLatDeg, apexLonDeg }: Loop): Place {
  return { latDeg: apexLatDeg, lonDeg: apexLonDeg };
}

export function apexSeparations(
  loops: readonly (Loop & Partial<Pick<LoopShape, "apexes">>)[],
): ApexSeparations {
  const apexes = loops.flatMap((loop) =>
    (loop.apexes ?? [loopApex(loop)]).map((apex) => ({ loop, up: zenithOf(apex) })),
  );
  const leastDeg = (sameSide: boolean): number | null => {
    let least = Infinity;
    for (const [index, a] of apexes.entries()) {
      for (const b of apexes.slice(index + 1)) {
        if (a.loop !== b.loop && a.up.z * b.up.z > 0 === sameSide)
          least = Math.min(least, angleDeg(a.up, b.up));
      }
    }
    return least === Infinity ? null : least;
  };
  return { sameHemisphereDeg: leastDeg(true), oppositeHemisphereDeg: leastDeg(false) };
}
