import { positionOf } from "../../../shared/orbit/earth.ts";
import { add, scale, type Vector } from "../../../shared/orbit/vector.ts";
import type { Box, Point } from "../canvas/labels.ts";
import { drawLoop } from "../canvas/loop-plate.ts";
import { drawSatellites, markBox } from "../canvas/names.ts";
import type { Pen } from "../canvas/pen.ts";
import { LINES, lineThrough } from "../canvas/symbols.ts";
import type { LoopPath } from "../map/geography.ts";
import { linksOf } from "../map/links.ts";
import { type Moment, routeLinesOf, satellitesOf } from "../map/moment.ts";
import { drawStationMarks } from "../map/station-marks.ts";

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
export function drawOverlay(pen: Pen, project: Project, loops: readonly LoopPath[], moment: Moment): void {
  const { run, board, layers } = moment;
  for (const { ends, usable } of layers.has("links") ? linksOf(moment) : []) {
    pen.stroke(legOf(project, ends), usable ? LINES.spareLink : LINES.linkOut);
  }
  for (const { ends, style, opacity } of routeLinesOf(moment))
    pen.stroke(legOf(project, ends), style, opacity);
  const stations = run.scene.stations.map((station) => ({ station, point: project(positionOf(station)) }));
  drawStationMarks(pen, stations, board, 0.6);

  const satellites = satellitesOf(moment).flatMap(({ id, positionKm }) => {
    const point = project(positionKm);
    return point ? { id, ...point } : [];
  });
  const taken: Box[] = satellites.map((point) => markBox(pen, point));
  for (const { id, points } of loops) drawLoop(pen, id, points.map(project), board, taken);
  drawSatellites(pen, satellites, board, pen.bounds, taken);
}
