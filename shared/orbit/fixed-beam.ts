import type { Constellation } from "./constellation.ts";
import { type Observer, sightLine } from "./look.ts";
import { add, angleDeg, dot, scale, subtract, unit, type Vector } from "./vector.ts";

export interface Beam {
  /** An Earth-fixed unit vector. */
  readonly axis: Vector;
  /** The full angle of the cone. */
  readonly widthDeg: number;
}

const SAMPLES_PER_PASS = 48;
const ROUNDS = 400;

/** Very nearly the narrowest cone that holds all of these unit vectors (Bădoiu and Clarkson's iteration). */
function enclosingBeam(lines: readonly Vector[]): Beam | undefined {
  const farthestFrom = (axis: Vector): Vector =>
    lines.reduce((far, line) => (dot(line, axis) < dot(far, axis) ? line : far));
  let centre = lines[0];
  if (!centre) return undefined;
  for (let round = 1; round <= ROUNDS; round++) {
    centre = add(centre, scale(subtract(farthestFrom(centre), centre), 1 / (round + 1)));
  }
  const axis = unit(centre);
  return { axis, widthDeg: 2 * angleDeg(axis, farthestFrom(axis)) };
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
