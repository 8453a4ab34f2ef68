import { siteOf } from "../../../../../shared/orbit/earth.ts";
import type { Board } from "../../../../../shared/protocol/board.ts";
import { type Point, stepAside } from "../../../canvas/labels.ts";
import { drawLoopLabel } from "../../../canvas/loop-label.ts";
import {
  drawName,
  drawSatellites,
  type LabelSpace,
  MAX_NAMED_SATELLITES,
  markBox,
} from "../../../canvas/names.ts";
import type { Pen } from "../../../canvas/pen.ts";
import { drawStationMarks } from "../../../canvas/station-marks.ts";
import { drawMarks, LINES } from "../../../canvas/symbols.ts";
import { pathLinesOf } from "../../../geometry/links.ts";
import { type MapState, satellitePoints } from "../../../geometry/map-state.ts";
import { loopReadingOf } from "../../../wording/evidence.ts";
import { needsAttention } from "../../../wording/states.ts";
import { drawFootprintLayers } from "./coverage.ts";
import type { MapLayout } from "./map-layout.ts";

const RING_MARGIN_REM = 0.7;

function drawLoops(pen: Pen, layout: MapLayout, board: Board): void {
  for (const { id, ring, outline } of layout.loops) {
    const colour = loopReadingOf(board, id).tone;
    pen.fill(ring, colour, needsAttention(colour) ? 0.3 : 0.16);
    pen.stroke(outline, { ...LINES.loop, colour });
  }
}

/** A name steps aside for a passing satellite, and for the ring round a route's end. */
function nameStations(
  space: LabelSpace,
  { stations }: MapLayout,
  { picked }: MapState,
  satellites: Point[],
): void {
  const { pen, bounds, taken } = space;
  const passing =
    satellites.length > MAX_NAMED_SATELLITES ? [] : satellites.map((point) => markBox(pen, point));
  const ends = Object.values(picked?.sites ?? {}).map((site) => site && "name" in site && site.name);
  for (const { station, text, label, point } of stations) {
    const ring = ends.includes(station.name) ? [markBox(pen, point, RING_MARGIN_REM)] : [];
    const mark = ring[0] ?? markBox(pen, point);
    if (label) pen.label(text, stepAside(label, mark, [...passing, ...ring], bounds, taken), "text");
  }
}

/** Everything above the land, for one frame. */
export function drawLiveLayer(pen: Pen, layout: MapLayout, mapState: MapState): void {
  const { projection } = layout;
  const { world, middle } = projection;
  const { board, layers, picked } = mapState;
  drawFootprintLayers(pen, projection, mapState);
  pen.stroke(layout.tracks, LINES.track);
  if (layers.has("arc")) {
    pen.stroke(new Path2D(`M${world.x} ${middle.y}h${world.width}`), LINES.arc);
    pen.stroke(layout.nearArc, LINES.nearArc);
  }
  drawLoops(pen, layout, board);
  for (const { ends, style, opacity } of pathLinesOf(mapState)) {
    pen.stroke(projection.pathOf([ends.map((end) => end && siteOf(end))]), style, opacity);
  }
  const points = satellitePoints(mapState, (positionKm) => projection.pointOf(siteOf(positionKm)));
  const space = { pen, bounds: world, taken: [...layout.taken] };
  drawStationMarks(pen, layout.stations, board);
  nameStations(space, layout, mapState, points);
  for (const { id, label } of layout.loops)
    if (label) drawLoopLabel(pen, id, label, loopReadingOf(board, id).tone);

  for (const [end, site] of Object.entries(picked?.sites ?? {})) {
    if (!site) continue;
    const point = projection.pointOf(site);
    drawMarks(pen, "picked", [point]);
    if (!("name" in site)) drawName(space, end === "from" ? "From" : "To", point, "accent", RING_MARGIN_REM);
  }
  drawSatellites(space, points, board);
}
