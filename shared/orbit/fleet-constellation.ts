import { z } from "zod";
import { DAY_MS, SECOND_MS } from "../time/units.ts";
import { passApex } from "./apex.ts";
import type { Constellation, Loop, Pass, Propagator } from "./constellation.ts";
import { SIDEREAL_DAY_S } from "./earth.ts";
import type { Candidates } from "./holder-rule.ts";
import { passesFrom } from "./pass-finder.ts";

export const fleetLoopSchema = z.object({
  id: z.string(),
  hemisphere: z.enum(["north", "south"]),
  satellites: z.array(z.string()),
});

/** What must be known of a fleet, besides its motion, to find who holds its loops. */
interface FleetLayout {
  readonly epochMs: number;
  readonly satellites: readonly { readonly id: string; readonly meanMotionRevDay: number }[];
  readonly loops: readonly z.infer<typeof fleetLoopSchema>[];
}

const MAX_REPEAT_DAYS = 10;
/** A track repeats once the satellite is back within this share of an orbit. */
const REPEAT_TOLERANCE = 0.05;
/** A loop is measured over this many passes, or over one orbit if that has fewer. */
const SURVEYED_PASSES = 24;
const SURVEY_STEPS = 100;
const SHORTEST_DWELL_S = 1;

function median(values: readonly number[]): number | undefined {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

function repeatSOf({ satellites }: FleetLayout): number {
  const revDay = median(satellites.map(({ meanMotionRevDay }) => meanMotionRevDay)) ?? 1;
  for (let days = 1; days <= MAX_REPEAT_DAYS; days++) {
    const orbits = (revDay * days * SIDEREAL_DAY_S * SECOND_MS) / DAY_MS;
    if (Math.abs(orbits - Math.round(orbits)) <= REPEAT_TOLERANCE) return days * SIDEREAL_DAY_S;
  }
  return SIDEREAL_DAY_S;
}

function candidatesOf(fleet: FleetLayout, propagator: Propagator): Candidates[] {
  const revDayById = new Map(fleet.satellites.map(({ id, meanMotionRevDay }) => [id, meanMotionRevDay || 0]));
  return fleet.loops.map(({ id, hemisphere, satellites }) => {
    let fastestRevDay = 1 / MAX_REPEAT_DAYS;
    for (const satellite of satellites) {
      const revDay = revDayById.get(satellite);
      if (revDay === undefined) throw new RangeError(`There is no satellite ${satellite}.`);
      fastestRevDay = Math.max(fastestRevDay, revDay);
    }
    return {
      loop: id,
      side: hemisphere === "north" ? 1 : -1,
      periodMs: DAY_MS / fastestRevDay,
      satellites,
      stateOf: (index, timeMs) => propagator.stateOf(satellites[index] ?? "", timeMs),
    };
  });
}

function loopOf(propagator: Propagator, { loop: id, side }: Candidates, passes: readonly Pass[]): Loop {
  // A loop that nobody holds near the epoch has no place, so it is put at its pole.
  const [{ latDeg, lonDeg } = { latDeg: 90 * side, lonDeg: 0 }] = passes
    .flatMap((pass) => passApex(propagator, pass) ?? [])
    .sort((a, b) => side * (b.latDeg - a.latDeg));
  return { id, apexLatDeg: latDeg, apexLonDeg: lonDeg };
}

/** A fleet that follows no design. Its loops and dwell are measured near its epoch, on first use. */
export function fleetConstellation(fleet: FleetLayout, propagator: Required<Propagator>): Constellation {
  const allCandidates = candidatesOf(fleet, propagator);
  const passesOf = passesFrom(allCandidates);

  function surveyedPasses({ loop, periodMs }: Candidates): Pass[] {
    let passes: Pass[] = [];
    for (let step = 1; step <= SURVEY_STEPS && passes.length < SURVEYED_PASSES; step++) {
      passes = passesOf(loop, fleet.epochMs, fleet.epochMs + (periodMs * step) / SURVEY_STEPS);
    }
    return passes;
  }

  function survey(): Pick<Constellation, "loops" | "dwellS"> {
    const passes = allCandidates.map(surveyedPasses);
    const usualS = median(passes.flat().map(({ entryMs, exitMs }) => (exitMs - entryMs) / SECOND_MS));
    return {
      loops: allCandidates.map((candidates, index) => loopOf(propagator, candidates, passes[index] ?? [])),
      dwellS: Math.max(usualS ?? SIDEREAL_DAY_S / 2, SHORTEST_DWELL_S),
    };
  }
  let surveyed: ReturnType<typeof survey> | undefined;

  const { satellites, stateOf, statesAt, faultOf } = propagator;
  return {
    satellites,
    get loops(): readonly Loop[] {
      surveyed ??= survey();
      return surveyed.loops;
    },
    get dwellS(): number {
      surveyed ??= survey();
      return surveyed.dwellS;
    },
    repeatS: repeatSOf(fleet),
    stateOf,
    statesAt,
    faultOf,
    passesOf,
  };
}
