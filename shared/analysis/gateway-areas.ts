import { highestFloor, perpendicularTo } from "../orbit/deepest-gap.ts";
import { alongArc, cross, dot, length, RAD_PER_DEG, type Vector } from "../orbit/vector.ts";
import {
  elevationSine,
  footprintNear,
  type GroundPoint,
  groundPointUnder,
  lowestElevationDeg,
  type Place,
  placeOf,
} from "./ground.ts";
import { pairsOf, type Survey } from "./survey.ts";

/** The part of WGS-84, at sea level, that can use two loops throughout their passes. */
export interface GatewayArea {
  readonly loops: readonly [string, string];
  /** Where the lowest elevation of the two loops is highest, with that elevation. */
  readonly bestSite: Place & { readonly elevationDeg: number };
  /** A closed, anticlockwise ring of [lonDeg, latDeg], joined by great circles and not cut at ±180°. */
  readonly outline: readonly [number, number][];
}

const MAX_ROUNDS = 12;
const SETTLED_DEG = 1e-4;
const FIRST_SPOKES = 16;
const MAX_SPLITS = 9;
const BISECTIONS = 16;
/** How far an outline may cut inside its area. */
const SAG_RAD = 0.03 * RAD_PER_DEG;

/** Each round solves exactly for the footprints at the last round's elevation, which raises that elevation. */
function bestGroundPoint(pointsKm: readonly Vector[]): { ground: GroundPoint; elevationDeg: number } {
  let best = { ground: groundPointUnder({ x: 0, y: 0, z: 1 }), elevationDeg: -Infinity };
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const levelDeg = Math.max(best.elevationDeg, 0);
    const footprints = pointsKm.map((point) => footprintNear(best.ground, point, levelDeg));
    const ground = groundPointUnder(highestFloor(footprints).place);
    const elevationDeg = lowestElevationDeg(ground, pointsKm);
    const gainDeg = elevationDeg - best.elevationDeg;
    if (gainDeg > 0) best = { ground, elevationDeg };
    if (gainDeg < SETTLED_DEG || elevationDeg < -1) break;
  }
  return best;
}

/** The area is an overlap of footprints and so convex: each spoke from its centre leaves it once. */
function outlineAround(centre: Vector, pointsKm: readonly Vector[], minSine: number): Vector[] {
  const first = perpendicularTo(centre);
  const second = cross(centre, first);
  const edgeAt = (turn: number): Vector => {
    const spoke = alongArc(first, second, turn);
    let arc = 0;
    // A point that is still in view from beyond the edge is in view from all nearer places, so it is dropped.
    let doubtful = pointsKm;
    for (let bit = 1; bit <= BISECTIONS; bit++) {
      const ground = groundPointUnder(alongArc(centre, spoke, arc + Math.PI / 2 ** bit));
      const hidden = doubtful.filter((point) => elevationSine(ground, point) < minSine);
      if (hidden.length > 0) doubtful = hidden;
      else arc += Math.PI / 2 ** bit;
    }
    return alongArc(centre, spoke, arc);
  };
  const between = (from: Vector, to: Vector, turn: number, width: number, splits: number): Vector[] => {
    const middle = edgeAt(turn + width / 2);
    const chord = cross(from, to);
    if (splits === MAX_SPLITS || Math.abs(dot(chord, middle)) <= SAG_RAD * length(chord)) return [middle];
    return [
      ...between(from, middle, turn, width / 2, splits + 1),
      middle,
      ...between(middle, to, turn + width / 2, width / 2, splits + 1),
    ];
  };
  const width = (2 * Math.PI) / FIRST_SPOKES;
  const corners = Array.from({ length: FIRST_SPOKES }, (_, spoke) => edgeAt(spoke * width));
  const ring = corners.flatMap((corner, spoke) => [
    corner,
    ...between(corner, corners[(spoke + 1) % FIRST_SPOKES] ?? corner, spoke * width, width, 0),
  ]);
  return [...ring, ...ring.slice(0, 1)];
}

/** The gateway area of each pair of loops that has one. */
export function gatewayAreas({ loops }: Survey, minElevationDeg: number): GatewayArea[] {
  const minSine = Math.sin(minElevationDeg * RAD_PER_DEG);
  return pairsOf(loops).flatMap(([a, b]): GatewayArea[] => {
    if (a.pointsKm.length === 0 || b.pointsKm.length === 0) return [];
    const pointsKm = [...a.pointsKm, ...b.pointsKm];
    const { ground, elevationDeg } = bestGroundPoint(pointsKm);
    if (elevationDeg <= minElevationDeg) return [];
    const outline = outlineAround(ground.up, pointsKm, minSine)
      .map(placeOf)
      .map(({ latDeg, lonDeg }): [number, number] => [lonDeg, latDeg]);
    return [{ loops: [a.id, b.id], bestSite: { ...placeOf(ground.up), elevationDeg }, outline }];
  });
}
