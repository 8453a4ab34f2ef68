import type { FleetStates, State } from "./states.ts";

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
}

/** A fleet and its loops, whatever propagates it. Everything else in the product builds on this alone. */
export interface Constellation {
  readonly satellites: readonly string[];
  readonly loops: readonly Loop[];
  /** The usual length of a pass. */
  readonly dwellS: number;
  /** After this long the ground track repeats, exactly or nearly. */
  readonly repeatS: number;
  /** In the order of `satellites`. */
  statesAt(timeMs: number): FleetStates;
  /** Undefined when the satellite cannot be propagated to that time. */
  stateOf(satellite: string, timeMs: number): State | undefined;
  /** A loop's passes that include any instant of [fromMs, toMs], in order. Each ends as the next begins. */
  passesOf(loop: string, fromMs: number, toMs: number): Pass[];
}

/** The satellite whose turn it is in a loop. */
export function holderOf(constellation: Constellation, loop: string, timeMs: number): string | undefined {
  return constellation.passesOf(loop, timeMs, timeMs)[0]?.satellite;
}
