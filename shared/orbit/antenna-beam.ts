import { DAY_MS } from "../time/units.ts";
import type { Constellation } from "./constellation.ts";
import { type Beam, beamOver } from "./fixed-beam.ts";
import type { Direction, Observer } from "./look.ts";
import { angleDeg, RAD_PER_DEG, type Vector } from "./vector.ts";

const TRACKING_BEAMWIDTH_DEG = 1;
/** A fixed beam is this much wider than its loop, which leaves room for a handover's overlap. */
const FIXED_BEAM_MARGIN = 1.1;
const FIXED_BEAM_MARGIN_DEG = 0.5;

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
