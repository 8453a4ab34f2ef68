import { DAY_MS } from "../time/units.ts";
import type { Constellation } from "./constellation.ts";
import { highestFloor } from "./deepest-gap.ts";
import { type Direction, type Observer, sightLine } from "./look.ts";
import { angleDeg, dot, RAD_PER_DEG, type Vector } from "./vector.ts";

export interface Beam {
  /** An Earth-fixed unit vector. */
  readonly axis: Vector;
  /** The full angle of the cone. */
  readonly widthDeg: number;
}

const SAMPLES_PER_PASS = 48;
const TRACKING_BEAMWIDTH_DEG = 1;
/** A fixed beam is this much wider than its loop, which leaves room for a handover's overlap. */
const FIXED_BEAM_MARGIN = 1.1;
const FIXED_BEAM_MARGIN_DEG = 0.5;

/** The narrowest cone that holds all of these unit vectors. */
export function enclosingBeam(lines: readonly Vector[]): Beam | undefined {
  if (lines.length === 0) return undefined;
  const axis = highestFloor(lines.map((slope) => ({ slope, offset: 0 }))).place;
  const farthest = lines.reduce((far, line) => (dot(line, axis) < dot(far, axis) ? line : far));
  return { axis, widthDeg: 2 * angleDeg(axis, farthest) };
}

/** The fixed beam that covers every pass through a loop during [fromMs, toMs], as an observer sees it. */
function beamOver(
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

/** A station's beam for a loop. A tracking antenna's starts at the zenith. */
export function beamOf(
  antenna: { readonly type: "tracking" | "fixed"; readonly beamwidthDeg?: number | undefined },
  site: { constellation: Constellation; observer: Observer },
  loop: string,
  nowMs: number,
): Beam {
  const { constellation, observer } = site;
  const fixed =
    antenna.type === "fixed" ? beamOver(constellation, observer, loop, nowMs, nowMs + DAY_MS) : undefined;
  const widthDeg = fixed
    ? fixed.widthDeg * FIXED_BEAM_MARGIN + FIXED_BEAM_MARGIN_DEG
    : TRACKING_BEAMWIDTH_DEG;
  return { axis: fixed?.axis ?? observer.up, widthDeg: antenna.beamwidthDeg ?? widthDeg };
}

function lineOf({ azimuthDeg, elevationDeg }: Direction): Vector {
  const [azimuth, elevation] = [azimuthDeg * RAD_PER_DEG, elevationDeg * RAD_PER_DEG];
  const level = Math.cos(elevation);
  return { x: level * Math.sin(azimuth), y: level * Math.cos(azimuth), z: Math.sin(elevation) };
}

/** The angle on the sky between two directions. A mount's azimuth past 360° or elevation past 90° is valid. */
export function separationDeg(a: Direction, b: Direction): number {
  return angleDeg(lineOf(a), lineOf(b));
}
