import { positionOf } from "../../../../../shared/orbit/earth.ts";
import { add, scale, type Vector } from "../../../../../shared/orbit/vector.ts";
import type { Point } from "../../../canvas/labels.ts";
import { drawLoop } from "../../../canvas/loop-label.ts";
import { drawSatellites, markBox } from "../../../canvas/names.ts";
import type { Pen } from "../../../canvas/pen.ts";
import { drawStationMarks } from "../../../canvas/station-marks.ts";
import { lineThrough } from "../../../canvas/symbols.ts";
import { pathLinesOf } from "../../../geometry/links.ts";
import { type MapState, satellitePoints } from "../../../geometry/map-state.ts";
import type { LoopPath } from "../../../geometry/traces.ts";

type Project = (position: Vector) => Point | undefined;

const STEPS_PER_LEG = 32;

/** In pieces, so that the part behind the Earth is left out. */
function legOf(project: Project, [start, end]: readonly (Vector | undefined)[]): Path2D {
  if (!start || !end) return new Path2D();
  return lineThrough(
    Array.from({ length: STEPS_PER_LEG + 1 }, (_, step) =>
      project(add(scale(start, 1 - step / STEPS_PER_LEG), scale(end, step / STEPS_PER_LEG))),
    ),
  );
}

/** Marks, routes and names over the globe, by the same code and in the same shapes as on the map. */
export function drawOverlay(
  pen: Pen,
  project: Project,
  loops: readonly LoopPath[],
  mapState: MapState,
): void {
  const { run, board } = mapState;
  for (const { ends, style, opacity } of pathLinesOf(mapState))
    pen.stroke(legOf(project, ends), style, opacity);
  const stations = run.scene.stations.map((station) => ({ station, point: project(positionOf(station)) }));
  drawStationMarks(pen, stations, board, 0.6);

  const satellites = satellitePoints(mapState, project);
  const space = { pen, bounds: pen.bounds, taken: satellites.map((point) => markBox(pen, point)) };
  for (const { id, points } of loops) drawLoop(space, id, points.map(project), board);
  drawSatellites(space, satellites, board);
}
