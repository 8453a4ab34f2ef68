import { DAY_MS } from "../time/units.ts";
import { type Constellation, pointsAlong } from "./constellation.ts";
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

/** A site, and the constellation that is seen from it. */
export interface Viewpoint {
  readonly constellation: Constellation;
  readonly observer: Observer;
}

/** The beam that covers a loop's passes in the day from `nowMs`. Undefined if nobody holds the loop then. */
function fixedBeamOf({ constellation, observer }: Viewpoint, loop: string, nowMs: number): Beam | undefined {
  const passes = constellation.passesOf(loop, nowMs, nowMs + DAY_MS);
  const pointsKm = pointsAlong(constellation, passes, SAMPLES_PER_PASS);
  const beam = enclosingBeam(pointsKm.map((point) => sightLine(observer, point)));
  return beam && { axis: beam.axis, widthDeg: beam.widthDeg * FIXED_BEAM_MARGIN + FIXED_BEAM_MARGIN_DEG };
}

/** A station's beam for a loop. A tracking antenna's starts at the zenith. */
export function beamOf(
  antenna: { readonly type: "tracking" | "fixed"; readonly beamwidthDeg?: number | undefined },
  viewpoint: Viewpoint,
  loop: string,
  nowMs: number,
): Beam {
  const fixed = antenna.type === "fixed" ? fixedBeamOf(viewpoint, loop, nowMs) : undefined;
  const widthDeg = antenna.beamwidthDeg ?? fixed?.widthDeg ?? TRACKING_BEAMWIDTH_DEG;
  return { axis: fixed?.axis ?? viewpoint.observer.up, widthDeg };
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
