import type { Site } from "../../../shared/orbit/earth.ts";
import { orbitSourceOf } from "../../../shared/orbit/orbits.ts";
import { stateIn } from "../../../shared/orbit/states.ts";
import type { Vector } from "../../../shared/orbit/vector.ts";
import type { Board } from "../../../shared/protocol/board.ts";
import type { Route } from "../../../shared/protocol/route.ts";
import type { LoadedScene } from "../../../shared/protocol/targets.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Point } from "../canvas/labels.ts";
import type { Layer } from "./layers.ts";

/** The ends that the user has picked, and the route between them. */
export interface Picked {
  readonly sites: { readonly from?: Site; readonly to?: Site };
  readonly route?: Route;
}

/** A run at one instant. */
export interface RunAtTime {
  readonly run: LoadedScene;
  readonly board: Board;
  readonly timeMs: number;
}

/** All that the map and the globe show in one frame. */
export interface MapState extends RunAtTime {
  readonly layers: ReadonlySet<Layer>;
  readonly service?: string;
  readonly picked?: Picked;
}

/** Counts repeats of the ground track. Real orbits drift, so paths are traced again when this changes. */
export function repeatIndexOf({ run, timeMs }: RunAtTime): number {
  return orbitSourceOf(run.scene.orbits).repeatsExactly
    ? 0
    : Math.floor(timeMs / (run.constellation.repeatS * SECOND_MS));
}

/** Each satellite's point in a picture. `project` gives undefined for a position that is not in it. */
export function satellitePoints(
  { run: { constellation }, timeMs }: RunAtTime,
  project: (positionKm: Vector) => Point | undefined,
): (Point & { id: string })[] {
  const { values } = constellation.statesAt(timeMs);
  return constellation.satellites.flatMap((id, index) => {
    const state = stateIn(values, index);
    const point = state && project(state.positionKm);
    return point ? { id, ...point } : [];
  });
}

/** Where the satellite that is observed to carry a loop is. Undefined while the loop is not lit. */
export function holderPositionOf({ run, board, timeMs }: RunAtTime, id: string): Vector | undefined {
  const satellite = board.occupancy.find(({ loop }) => loop === id)?.satellite;
  return satellite ? run.constellation.stateOf(satellite, timeMs)?.positionKm : undefined;
}
