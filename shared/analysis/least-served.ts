import { PAPER_RADIUS_KM } from "../orbit/earth.ts";
import { length, RAD_PER_DEG, scale, unit, type Vector } from "../orbit/vector.ts";
import { elevationSine, type GroundPoint, lowestElevationDeg } from "./ground.ts";

type LoopPoints = readonly Vector[];

/** A square on one face of a cube round the Earth, with the tracks and points that can still decide the result in it. */
interface CubeCell {
  readonly face: (u: number, v: number) => Vector;
  readonly u: number;
  readonly v: number;
  readonly tracks: readonly LoopPoints[];
}

export interface LeastServed {
  readonly up: Vector;
  readonly elevationDeg: number;
}

const TOLERANCE_DEG = 0.002;
const FACES = [1, -1].flatMap((side): CubeCell["face"][] => [
  (u, v) => ({ x: side, y: u, z: v }),
  (u, v) => ({ x: u, y: side, z: v }),
  (u, v) => ({ x: u, y: v, z: side }),
]);

/** A point of the paper's sphere. */
export function onSphere(up: Vector): GroundPoint {
  return { up, positionKm: scale(up, PAPER_RADIUS_KM) };
}

export function nthHighest(values: readonly number[], rank: number): number {
  return values.toSorted((a, b) => b - a)[rank - 1] ?? -90;
}

function partBelow(ground: GroundPoint, track: LoopPoints, elevationDeg: number): LoopPoints {
  if (elevationDeg >= 90 || track.length === 1) return track;
  const sine = Math.sin(elevationDeg * RAD_PER_DEG);
  return track.filter((point) => elevationSine(ground, point) <= sine);
}

/**
 * Where on the paper's sphere the `fold`-th best track is lowest. Each track counts at its lowest elevation.
 * Branch and bound: a cell is dropped only once it is proved to hold nothing lower.
 */
export function leastServed(tracks: readonly LoopPoints[], fold: number): LeastServed {
  const lowestKm = tracks.flat().reduce((least, point) => Math.min(least, length(point)), Infinity);
  // Elevation changes fastest at the zenith.
  const degPerRad = 1 / Math.max(1 - PAPER_RADIUS_KM / lowestKm, 0.01) / RAD_PER_DEG;
  let best: LeastServed = { up: { x: 0, y: 0, z: 1 }, elevationDeg: Infinity };
  let cells: CubeCell[] = FACES.map((face) => ({ face, u: 0, v: 0, tracks }));
  for (let half = 1; cells.length > 0 && best.elevationDeg > TOLERANCE_DEG - 90; half /= 2) {
    const slackDeg = degPerRad * half * Math.SQRT2;
    const judged = cells.map((cell) => {
      const ground = onSphere(unit(cell.face(cell.u, cell.v)));
      const elevationsDeg = cell.tracks.map((track) => lowestElevationDeg(ground, track));
      const elevationDeg = nthHighest(elevationsDeg, fold);
      if (elevationDeg < best.elevationDeg) best = { up: ground.up, elevationDeg };
      return { cell, ground, elevationsDeg, elevationDeg };
    });
    cells = judged.flatMap(({ cell, ground, elevationsDeg, elevationDeg }) => {
      if (elevationDeg - slackDeg >= best.elevationDeg - TOLERANCE_DEG) return [];
      const near: LoopPoints[] = [];
      cell.tracks.forEach((track, at) => {
        const trackDeg = elevationsDeg[at] ?? 90;
        if (trackDeg >= elevationDeg - 2 * slackDeg)
          near.push(partBelow(ground, track, trackDeg + 2 * slackDeg));
      });
      return [cell.u - half / 2, cell.u + half / 2].flatMap((u) =>
        [cell.v - half / 2, cell.v + half / 2].map((v) => ({ face: cell.face, u, v, tracks: near })),
      );
    });
  }
  return best;
}
