import { DAY_MS } from "../time/units.ts";
import { pointsAlong } from "./constellation.ts";
import { type Design, type DesignAtEpoch, deriveDesign } from "./design.ts";
import { EQUATORIAL_RADIUS_KM } from "./earth.ts";
import { idealConstellation } from "./ideal-source.ts";
import { alongArc, angleDeg, cross, length, scale, subtract, unit, type Vector } from "./vector.ts";

/** The pointing errors that a design's separation causes, at the worst of all places that see a loop. */
export interface PointingCost {
  readonly eccentricity: number;
  /** The angle between the partners of a handover, which a tracking antenna must bridge. */
  readonly handoverJumpDeg: number;
  /** How far a loop lies from where circular orbits put it. A fixed antenna is aimed off by this, once. */
  readonly loopShiftDeg: number;
}

const RINGS = 12;
const PLACES_PER_RING = 36;
const SAMPLES_PER_PASS = 8;

/** The widest angle between two positions, over places from straight below the first out to its horizon. */
function widestAngleDeg(a: Vector | undefined, b: Vector | undefined): number {
  if (!a || !b) return 0;
  const up = unit(a);
  const east = unit(cross({ x: 0, y: 0, z: 1 }, up));
  const north = cross(up, east);
  const horizon = Math.acos(EQUATORIAL_RADIUS_KM / length(a));
  let widestDeg = 0;
  for (let ring = 0; ring <= RINGS; ring++) {
    const away = (horizon * ring) / RINGS;
    for (let place = 0; place < PLACES_PER_RING; place++) {
      const heading = alongArc(north, east, (2 * Math.PI * place) / PLACES_PER_RING);
      const at = scale(alongArc(up, heading, away), EQUATORIAL_RADIUS_KM);
      widestDeg = Math.max(widestDeg, angleDeg(subtract(a, at), subtract(b, at)));
    }
  }
  return widestDeg;
}

/** The points of the first two passes through the first loop. Every other loop is a turned or mirrored copy. */
function firstLoopPasses(design: Design, epochMs: number, eccentricity: number): Vector[][] {
  const constellation = idealConstellation(design, epochMs, eccentricity);
  const passes = constellation.passesOf("L1", epochMs, epochMs + DAY_MS).slice(0, 2);
  return passes.map((pass) => pointsAlong(constellation, [pass], SAMPLES_PER_PASS));
}

/** The cost of the eccentricity alone. What SGP4 adds is in `driftReport`. All zero without a separation. */
export function pointingCost(orbits: DesignAtEpoch): PointingCost {
  const { epochMs, separation: { eccentricity = 0 } = {} } = orbits;
  if (eccentricity === 0) return { eccentricity, handoverJumpDeg: 0, loopShiftDeg: 0 };
  const design = deriveDesign(orbits);
  const [outgoing = [], incoming = []] = firstLoopPasses(design, epochMs, eccentricity);
  const [circular = []] = firstLoopPasses(design, epochMs, 0);
  return {
    eccentricity,
    handoverJumpDeg: widestAngleDeg(outgoing.at(-1), incoming[0]),
    loopShiftDeg: Math.max(...outgoing.map((point, sample) => widestAngleDeg(point, circular[sample]))),
  };
}
