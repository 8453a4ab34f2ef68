import type { Interval } from "../time/interval.ts";
import type { Candidates } from "./holder-rule.ts";
import type { FleetStates, State } from "./states.ts";
import type { Vector } from "./vector.ts";

export interface Loop {
  readonly id: string;
  /** The point farthest from the equator. Its sign tells the loop's hemisphere. */
  readonly apexLatDeg: number;
  readonly apexLonDeg: number;
}

/** One satellite's turn in a loop: [entryMs, exitMs), in whole milliseconds. */
export interface Pass {
  readonly loop: string;
  readonly satellite: string;
  readonly entryMs: number;
  readonly exitMs: number;
  /** For some of this time, the satellite takes the place of one that is out of service. */
  readonly standsIn?: boolean;
}

/** Gives the position and velocity of each satellite at any time. */
export interface Propagator {
  readonly satellites: readonly string[];
  /** In the order of `satellites`. */
  statesAt(timeMs: number): FleetStates;
  /** Undefined when the satellite cannot be propagated to that time. */
  stateOf(satellite: string, timeMs: number): State | undefined;
  /** Why there is no state, such as "it has decayed". A propagator that can never fail lacks this method. */
  faultOf?(satellite: string, timeMs: number): string | undefined;
  /** The times for which a satellite has data, in order and in whole milliseconds. Without this method, all times. */
  spansOf?(satellite: string): readonly Interval[];
  /** Those times, cut wherever the data changes, so that the satellite moves smoothly through each. */
  piecesOf?(satellite: string): readonly Interval[];
}

/** A fleet and its loops. Everything else in the product builds on this alone. */
export interface Constellation extends Propagator {
  readonly loops: readonly Loop[];
  /** The usual length of a pass. Under SGP4 passes differ, and in an imported fleet they may do so widely. */
  readonly dwellS: number;
  /** After this long the ground track repeats, exactly or nearly. */
  readonly repeatS: number;
  /**
   * A loop's passes that include any instant of [fromMs, toMs], in order. They never overlap, and each is the
   * same whatever span is asked for.
   *
   * Each ends as the next begins, except while none of the loop's satellites is both on a pass
   * through it and able to be propagated. Nobody holds the loop then, and the same satellite may hold it next.
   * A design has no such gap while its orbits keep their shape; an imported fleet may have many.
   */
  passesOf(loop: string, fromMs: number, toMs: number): Pass[];
  /** For each loop, who could hold it. Without these, nobody stands in for a satellite that is out of service. */
  readonly candidates?: readonly Candidates[];
}

/** The satellite whose turn it is in a loop. */
export function holderOf(constellation: Constellation, loop: string, timeMs: number): string | undefined {
  return constellation.passesOf(loop, timeMs, timeMs)[0]?.satellite;
}

/** Where that satellite is, if there is one and it can be propagated. */
export function holderPointKm(constellation: Constellation, loop: string, atMs: number): Vector | undefined {
  const holder = holderOf(constellation, loop, atMs);
  return holder === undefined ? undefined : constellation.stateOf(holder, atMs)?.positionKm;
}

/** The positions at equal steps along passes, with both ends of each, wherever they can be propagated. */
export function pointsAlong(propagator: Propagator, passes: readonly Pass[], steps: number): Vector[] {
  const pointsKm: Vector[] = [];
  for (const { satellite, entryMs, exitMs } of passes) {
    for (let step = 0; step <= steps; step++) {
      const state = propagator.stateOf(satellite, entryMs + ((exitMs - entryMs) * step) / steps);
      if (state) pointsKm.push(state.positionKm);
    }
  }
  return pointsKm;
}
