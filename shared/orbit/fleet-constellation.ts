import { DAY_MS, SECOND_MS } from "../time/units.ts";
import { passApex } from "./apex.ts";
import type { Constellation, Loop, Pass, Propagator } from "./constellation.ts";
import { SIDEREAL_DAY_S } from "./earth.ts";
import { type FleetLoop, sideOf, takesLongitude } from "./fleet-loop.ts";
import { halfOrbitFinder } from "./half-orbits.ts";
import type { Candidates } from "./holder-rule.ts";
import { median } from "./median.ts";
import { passesFrom } from "./pass-finder.ts";
import type { State } from "./states.ts";

type FleetSurvey = Pick<Constellation, "loops" | "dwellS">;

export interface FleetSatellite {
  readonly id: string;
  readonly meanMotionRevDay: number;
}

/** What must be known of a fleet, besides its motion, to find who holds its loops. */
export interface FleetLayout {
  readonly epochMs: number;
  readonly satellites: readonly FleetSatellite[];
  readonly loops: readonly FleetLoop[];
  /** An excerpt may not reach to the epoch, so it brings what was measured there. */
  readonly excerpt?: FleetSurvey | undefined;
}

const MAX_REPEAT_DAYS = 10;
/** A track repeats once the satellite is back within this share of an orbit. */
const REPEAT_TOLERANCE = 0.05;
/** A loop is measured over this many passes, or until each satellite has been through it if that is sooner. */
const SURVEYED_PASSES = 24;
const SURVEY_STEPS = 100;
const SHORTEST_DWELL_S = 1;

export function periodMsOf({ meanMotionRevDay }: FleetSatellite): number {
  return DAY_MS / Math.max(meanMotionRevDay || 0, 1 / MAX_REPEAT_DAYS);
}

/** After this long the ground track of most of these satellites repeats. One sidereal day if it never does. */
export function repeatSOf(satellites: readonly FleetSatellite[]): number {
  const revDay = median(satellites.map(({ meanMotionRevDay }) => meanMotionRevDay)) ?? 1;
  for (let days = 1; days <= MAX_REPEAT_DAYS; days++) {
    const orbits = (revDay * days * SIDEREAL_DAY_S * SECOND_MS) / DAY_MS;
    if (Math.abs(orbits - Math.round(orbits)) <= REPEAT_TOLERANCE) return days * SIDEREAL_DAY_S;
  }
  return SIDEREAL_DAY_S;
}

/** The instants at which one piece of a satellite's data takes over straight from another. */
function jumpsMsOf(propagator: Propagator, satellite: string): Set<number> {
  const pieces = propagator.piecesOf?.(satellite) ?? [];
  return new Set(
    pieces.flatMap(({ fromMs }, index) => (pieces[index - 1]?.toMs === fromMs - 1 ? fromMs : [])),
  );
}

function candidatesOf(fleet: FleetLayout, propagator: Propagator): Candidates[] {
  const members = new Map(
    fleet.satellites.map((satellite) => {
      const periodMs = periodMsOf(satellite);
      const { id } = satellite;
      return [
        id,
        {
          periodMs,
          halfOrbitAt: halfOrbitFinder(propagator, id, periodMs),
          jumpsMs: jumpsMsOf(propagator, id),
        },
      ];
    }),
  );
  return fleet.loops.map((loop) => {
    const { id, satellites } = loop;
    const side = sideOf(loop);
    const own = satellites.map((satellite) => {
      const member = members.get(satellite);
      if (!member) throw new RangeError(`There is no satellite ${satellite}.`);
      return member;
    });
    const isForAnotherLoop = (index: number, timeMs: number, state: State): boolean =>
      loop.lonDeg !== undefined &&
      state.positionKm.z * side > 0 &&
      !takesLongitude(loop, own[index]?.halfOrbitAt(timeMs, state).lonDeg ?? Number.NaN);
    const spans = satellites.flatMap((satellite) => propagator.spansOf?.(satellite) ?? []);
    return {
      loop: id,
      side,
      periodMs: Math.min(MAX_REPEAT_DAYS * DAY_MS, ...own.map(({ periodMs }) => periodMs)),
      satellites,
      stateOf: (index, timeMs) => {
        const state = propagator.stateOf(satellites[index] ?? "", timeMs);
        return state && isForAnotherLoop(index, timeMs, state) ? undefined : state;
      },
      edgesMs: spans.flatMap(({ fromMs, toMs }) => [fromMs, toMs + 1]),
      ...(propagator.piecesOf && {
        jumpsAt: (satellite, timeMs) => members.get(satellite)?.jumpsMs.has(timeMs) === true,
      }),
    };
  });
}

function loopOf(propagator: Propagator, loop: FleetLoop, passes: readonly Pass[]): Loop {
  const side = sideOf(loop);
  // A loop that nobody holds near the epoch has no known latitude, so it is put at its pole.
  const [{ latDeg, lonDeg } = { latDeg: 90 * side, lonDeg: loop.lonDeg ?? 0 }] = passes
    .flatMap((pass) => passApex(propagator, pass) ?? [])
    .sort((a, b) => side * (b.latDeg - a.latDeg));
  return { id: loop.id, apexLatDeg: latDeg, apexLonDeg: lonDeg };
}

/** A loop's first passes within `spanMs` from `fromMs`. A fleet with hundreds of them a day is not solved further. */
export function firstPasses(
  { passesOf }: Pick<Constellation, "passesOf">,
  loop: string,
  fromMs: number,
  spanMs: number,
): Pass[] {
  let passes: Pass[] = [];
  for (let step = 1; step <= SURVEY_STEPS && passes.length < SURVEYED_PASSES; step++) {
    passes = passesOf(loop, fromMs, fromMs + (spanMs * step) / SURVEY_STEPS);
  }
  return passes;
}

/** A fleet that follows no design. Its loops and dwell are measured near its epoch, on first use. */
export function fleetConstellation(fleet: FleetLayout, propagator: Propagator): Constellation {
  const candidates = candidatesOf(fleet, propagator);
  const passesOf = passesFrom(candidates);
  const repeatS = repeatSOf(fleet.satellites);

  function survey(): FleetSurvey {
    const passes = fleet.loops.map(({ id, lonDeg }, index) => {
      const periodMs = candidates[index]?.periodMs ?? 0;
      const spanMs = lonDeg === undefined ? periodMs : Math.max(periodMs, repeatS * SECOND_MS);
      return firstPasses({ passesOf }, id, fleet.epochMs, spanMs);
    });
    const usualS = median(passes.flat().map(({ entryMs, exitMs }) => (exitMs - entryMs) / SECOND_MS));
    return {
      loops: fleet.loops.map((loop, index) => loopOf(propagator, loop, passes[index] ?? [])),
      dwellS: Math.max(usualS ?? SIDEREAL_DAY_S / 2, SHORTEST_DWELL_S),
    };
  }
  let surveyed = fleet.excerpt;

  const { satellites, stateOf, statesAt, faultOf, spansOf, piecesOf } = propagator;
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
    ...(faultOf && { faultOf }),
    ...(spansOf && { spansOf }),
    ...(piecesOf && { piecesOf }),
    passesOf,
    candidates,
  };
}
