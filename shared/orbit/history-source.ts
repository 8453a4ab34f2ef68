import { z } from "zod";
import { clipped } from "../time/interval.ts";
import { type ElementSet, meanOrbitOf } from "./element-set.ts";
import { type Excerpt, excerptSchema } from "./excerpt.ts";
import { fleetConstellation } from "./fleet-constellation.ts";
import { DEFAULT_STALE_AFTER_DAYS, fleetSchema } from "./fleet-source.ts";
import { indexAt } from "./index-at.ts";
import type { OrbitSource } from "./orbit-source.ts";
import { type OrbitPiece, piecewisePropagator } from "./piecewise-propagator.ts";
import { Sgp4Orbit } from "./sgp4-orbit.ts";

/** An imported fleet whose elements change with time. */
export const historySchema = fleetSchema.extend({
  kind: z.literal("history"),
  satellites: z.array(
    z.object({
      id: z.string(),
      meanMotionRevDay: z.number().describe("Near the epoch."),
      sets: fleetSchema.shape.satellites.describe(
        "In order. Each is flown from its epoch to the next one's, and the first also before its epoch.",
      ),
    }),
  ),
  excerpt: excerptSchema.optional(),
});
export type History = z.infer<typeof historySchema>;

function setIndexAt(sets: readonly ElementSet[], timeMs: number): number {
  return Math.max(
    0,
    indexAt(sets, ({ epochMs }) => epochMs, timeMs),
  );
}

/** The set that is flown at a time, as a list that is empty only if there are none. */
export function setsInForce(sets: readonly ElementSet[], timeMs: number): ElementSet[] {
  const index = setIndexAt(sets, timeMs);
  return sets.slice(index, index + 1);
}

function piecesOf(sets: readonly ElementSet[], excerpt: Excerpt | undefined): OrbitPiece[] {
  return sets.map((set, index) => {
    let orbit: Sgp4Orbit | undefined;
    const flown = (): Sgp4Orbit => {
      orbit ??= new Sgp4Orbit(set);
      return orbit;
    };
    const span = {
      fromMs: index === 0 ? -Infinity : set.epochMs,
      toMs: sets[index + 1]?.epochMs ?? Infinity,
    };
    return {
      ...clipped(span, excerpt),
      stateAt: (timeMs) => flown().stateAt(timeMs),
      faultAt: (timeMs) => flown().faultAt(timeMs),
    };
  });
}

export function historySource(history: History): OrbitSource<History> {
  const { satellites, excerpt } = history;
  const elementSetsAt = (timeMs: number): ElementSet[] =>
    satellites.flatMap(({ sets }) => setsInForce(sets, timeMs));
  return {
    model: "SGP4",
    repeatsExactly: false,
    passesReachEquator: true,
    fleetLoops: history.loops,
    elementSetsAt,
    get importedSets(): ElementSet[] {
      return satellites.flatMap(({ sets }) => sets);
    },
    staleAfterDays: history.staleAfterDays ?? DEFAULT_STALE_AFTER_DAYS,
    excerpt,
    constellation(): ReturnType<typeof fleetConstellation> {
      const pieces = new Map(satellites.map(({ id, sets }) => [id, piecesOf(sets, excerpt)]));
      return fleetConstellation(
        history,
        piecewisePropagator(pieces, () => "its elements for that time are not at hand"),
      );
    },
    meanOrbits: () => elementSetsAt(history.epochMs).map(meanOrbitOf),
    cut: (wanted) => ({
      ...history,
      satellites: satellites.map(({ sets, ...satellite }) => ({
        ...satellite,
        sets: sets.slice(setIndexAt(sets, wanted.fromMs), setIndexAt(sets, wanted.toMs) + 1),
      })),
      excerpt: wanted,
    }),
  };
}
