import type { Constellation } from "./constellation.ts";
import { highestFloor } from "./deepest-gap.ts";
import { type Observer, sightLine } from "./look.ts";
import { angleDeg, dot, type Vector } from "./vector.ts";

export interface Beam {
  /** An Earth-fixed unit vector. */
  readonly axis: Vector;
  /** The full angle of the cone. */
  readonly widthDeg: number;
}

const SAMPLES_PER_PASS = 48;

/** The narrowest cone that holds all of these unit vectors. */
export function enclosingBeam(lines: readonly Vector[]): Beam | undefined {
  if (lines.length === 0) return undefined;
  const axis = highestFloor(lines.map((slope) => ({ slope, offset: 0 }))).place;
  const farthest = lines.reduce((far, line) => (dot(line, axis) < dot(far, axis) ? line : far));
  return { axis, widthDeg: 2 * angleDeg(axis, farthest) };
}

/** The fixed beam that covers every pass through a loop during [fromMs, toMs], as an observer sees it. */
export function beamOver(
  constellation: Constellation,
  observer: Observer,
  loop: string,
  fromMs: number,
  toMs: number,
): Beam | undefined {
  const lines: Vector[] = [];
  for (const { satellite, entryMs, exitMs } of constellation.passesOf(loop, fromMs, toMs)) {
    for (let sample = 0; sample <= SAMPLES_PER_PASS; sample++) {
      const state = constellation.stateOf(
        satellite,
        entryMs + ((exitMs - entryMs) * sample) / SAMPLES_PER_PASS,
      );
      if (state) lines.push(sightLine(observer, state.positionKm));
    }
  }
  return enclosingBeam(lines);
}
