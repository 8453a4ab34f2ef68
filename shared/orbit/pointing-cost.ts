import { DAY_MS } from "../time/units.ts";
import type { Constellation, Pass } from "./constellation.ts";
import { type DesignAtEpoch, deriveDesign } from "./design.ts";
import { EQUATORIAL_RADIUS_KM } from "./earth.ts";
import { idealConstellation } from "./ideal-source.ts";
import { add, angleDeg, cross, length, scale, subtract, unit, type Vector } from "./vector.ts";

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
      const bearing = (2 * Math.PI * place) / PLACES_PER_RING;
      const heading = add(scale(north, Math.cos(bearing)), scale(east, Math.sin(bearing)));
      const at = scale(add(scale(up, Math.cos(away)), scale(heading, Math.sin(away))), EQUATORIAL_RADIUS_KM);
      widestDeg = Math.max(widestDeg, angleDeg(subtract(a, at), subtract(b, at)));
    }
  }
  return widestDeg;
}

function placeIn(constellation: Constellation, pass: Pass | undefined, share: number): Vector | undefined {
  return (
    pass &&
    constellation.stateOf(pass.satellite, pass.entryMs + (pass.exitMs - pass.entryMs) * share)?.positionKm
  );
}

/** The cost of the eccentricity alone. What SGP4 adds is in `driftReport`. All zero without a separation. */
export function pointingCost(orbits: DesignAtEpoch): PointingCost {
  const { epochMs, separation: { eccentricity = 0 } = {} } = orbits;
  if (eccentricity === 0) return { eccentricity, handoverJumpDeg: 0, loopShiftDeg: 0 };
  const design = deriveDesign(orbits);
  const circular = idealConstellation(design, epochMs);
  const shaped = idealConstellation(design, epochMs, eccentricity);
  // Every loop is the first one turned about the Earth's axis, or its mirror image.
  const [outgoing, incoming] = shaped.passesOf("L1", epochMs, epochMs + DAY_MS);
  const [unshaped] = circular.passesOf("L1", epochMs, epochMs);
  const shiftsDeg = Array.from({ length: SAMPLES_PER_PASS + 1 }, (_, sample) =>
    widestAngleDeg(
      placeIn(shaped, outgoing, sample / SAMPLES_PER_PASS),
      placeIn(circular, unshaped, sample / SAMPLES_PER_PASS),
    ),
  );
  return {
    eccentricity,
    handoverJumpDeg: widestAngleDeg(placeIn(shaped, outgoing, 1), placeIn(shaped, incoming, 0)),
    loopShiftDeg: Math.max(...shiftsDeg),
  };
}
