import type { Fleet } from "../protocol/elements.ts";
import { DAY_MS, SECOND_MS } from "../time/units.ts";
import { apexOf } from "./apex.ts";
import type { Constellation, Loop, Pass } from "./constellation.ts";
import { SIDEREAL_DAY_S } from "./earth.ts";
import type { Contest } from "./holder-rule.ts";
import { passesFrom } from "./pass-finder.ts";
import type { Sgp4Flight } from "./sgp4-flight.ts";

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

function repeatSOf({ satellites }: Fleet): number {
  const revDay = median(satellites.map(({ meanMotionRevDay }) => meanMotionRevDay)) ?? 1;
  for (let days = 1; days <= MAX_REPEAT_DAYS; days++) {
    const orbits = (revDay * days * SIDEREAL_DAY_S * SECOND_MS) / DAY_MS;
    if (Math.abs(orbits - Math.round(orbits)) <= REPEAT_TOLERANCE) return days * SIDEREAL_DAY_S;
  }
  return SIDEREAL_DAY_S;
}

function contestOf(flight: Sgp4Flight, { id, hemisphere, satellites }: Fleet["loops"][number]): Contest {
  const fastestRevDay = satellites.reduce(
    (fastest, satellite) => Math.max(fastest, flight.elementsOf(satellite).meanMotionRevDay || 0),
    1 / MAX_REPEAT_DAYS,
  );
  return {
    loop: id,
    side: hemisphere === "north" ? 1 : -1,
    periodMs: DAY_MS / fastestRevDay,
    satellites,
    onPass: () => true,
  };
}

function surveyedPasses(
  passesOf: Constellation["passesOf"],
  { loop, periodMs }: Contest,
  epochMs: number,
): Pass[] {
  let passes: Pass[] = [];
  for (let step = 1; step <= SURVEY_STEPS && passes.length < SURVEYED_PASSES; step++) {
    passes = passesOf(loop, epochMs, epochMs + (periodMs * step) / SURVEY_STEPS);
  }
  return passes;
}

function loopOf(flight: Sgp4Flight, { loop: id, side }: Contest, passes: readonly Pass[]): Loop {
  // A loop that nobody holds near the epoch has no place, so it is put at its pole.
  const [{ latDeg, lonDeg } = { latDeg: 90 * side, lonDeg: 0 }] = passes
    .flatMap((pass) => apexOf(flight, pass) ?? [])
    .sort((a, b) => side * (b.latDeg - a.latDeg));
  return { id, apexLatDeg: latDeg, apexLonDeg: lonDeg };
}

/** Flies an imported fleet. Its loops and dwell are measured near its epoch, when they are first asked for. */
export function fleetConstellation(fleet: Fleet, flight: Sgp4Flight): Constellation {
  const contests = fleet.loops.map((loop) => contestOf(flight, loop));
  const passesOf = passesFrom(flight, contests);
  const repeatS = repeatSOf(fleet);

  function survey(): Pick<Constellation, "loops" | "dwellS"> {
    const passes = contests.map((contest) => surveyedPasses(passesOf, contest, fleet.epochMs));
    const usualS = median(passes.flat().map(({ entryMs, exitMs }) => (exitMs - entryMs) / SECOND_MS));
    return {
      loops: contests.map((contest, index) => loopOf(flight, contest, passes[index] ?? [])),
      dwellS: Math.max(usualS ?? SIDEREAL_DAY_S / 2, SHORTEST_DWELL_S),
    };
  }
  let surveyed: ReturnType<typeof survey> | undefined;

  const { satellites, stateOf, statesAt, faultOf } = flight;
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
    repeatS,
    stateOf,
    statesAt,
    faultOf,
    passesOf,
  };
}
