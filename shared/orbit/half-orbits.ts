import type { Interval } from "../time/interval.ts";
import { passApex } from "./apex.ts";
import type { Propagator } from "./constellation.ts";
import { osculatingHalfOrbit } from "./osculating.ts";
import type { State } from "./states.ts";
import { length } from "./vector.ts";

/** A satellite's way from one node to the next. The interval is that of the samples that were taken on it. */
export interface HalfOrbit extends Interval {
  /** Of the point that is farthest from the equator. */
  readonly latDeg: number;
  readonly lonDeg: number;
}

export const SAMPLES_PER_ORBIT = 100;
/** A half orbit that seems to last two whole ones belongs to elements that make no sense. */
const MAX_SAMPLES = 2 * SAMPLES_PER_ORBIT;
const HALF_ORBITS_KEPT = 16;

const sideOf = (state: State | undefined): number => Math.sign(state?.positionKm.z ?? 0);
const heightOf = ({ positionKm }: State): number => Math.abs(positionKm.z) / length(positionKm);

/**
 * Finds the half orbit that a satellite is on, from its state at that time. The satellite is sampled on a grid
 * that is fixed in time, so every instant of a half orbit gets the same answer, whatever was asked before.
 */
export function halfOrbitFinder(
  propagator: Propagator,
  satellite: string,
  periodMs: number,
): (timeMs: number, state: State) => HalfOrbit {
  const stepMs = Math.ceil(periodMs / SAMPLES_PER_ORBIT);
  const known: HalfOrbit[] = [];

  /** The states on the grid from `startMs` on, in one direction, for as long as they are on this side. */
  function samplesFrom(startMs: number, direction: 1 | -1, side: number): State[] {
    const samples: State[] = [];
    while (samples.length < MAX_SAMPLES) {
      const state = propagator.stateOf(satellite, startMs + direction * samples.length * stepMs);
      if (!state || sideOf(state) !== side) break;
      samples.push(state);
    }
    return samples;
  }

  function search(timeMs: number, state: State): HalfOrbit {
    const cellMs = Math.floor(timeMs / stepMs) * stepMs;
    const earlier = samplesFrom(cellMs, -1, sideOf(state)).reverse();
    const samples = [...earlier, ...samplesFrom(cellMs + stepMs, 1, sideOf(state))];
    const fromMs = cellMs - (earlier.length - 1) * stepMs;
    const heights = samples.map(heightOf);
    const farthest = heights.indexOf(Math.max(...heights));
    const farthestMs = fromMs + farthest * stepMs;
    const around = { satellite, entryMs: farthestMs - stepMs, exitMs: farthestMs + stepMs };
    // Where a table begins after the apex or ends before it, the orbit's shape still tells where that is.
    const { latDeg, lonDeg } =
      (farthest > 0 && farthest < samples.length - 1 && passApex(propagator, around)) ||
      osculatingHalfOrbit(samples[farthest] ?? state);
    return { fromMs, toMs: fromMs + (samples.length - 1) * stepMs, latDeg, lonDeg };
  }

  return (timeMs, state) => {
    const side = sideOf(state);
    const found = known.findLast(
      ({ fromMs, toMs, latDeg }) => fromMs - stepMs <= timeMs && timeMs < toMs + stepMs && latDeg * side > 0,
    );
    if (found) return found;
    const halfOrbit = search(timeMs, state);
    if (halfOrbit.fromMs <= halfOrbit.toMs && known.push(halfOrbit) > HALF_ORBITS_KEPT) known.shift();
    return halfOrbit;
  };
}
