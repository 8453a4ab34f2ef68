import { siteOf } from "../../../shared/orbit/earth.ts";
import type { Board } from "../../../shared/protocol/board.ts";
import { type Box, type Point, stepAside } from "../canvas/labels.ts";
import { drawPlate, toneOf } from "../canvas/loop-plate.ts";
import { drawName, drawSatellites, MAX_NAMED_SATELLITES, markBox } from "../canvas/names.ts";
import type { Pen } from "../canvas/pen.ts";
import { drawMarks, LINES } from "../canvas/symbols.ts";
import type { Chart } from "./chart.ts";
import { drawFootprintLayers } from "./coverage.ts";
import { linksOf } from "./links.ts";
import { type Moment, routeLinesOf, satellitesOf } from "./moment.ts";
import { drawStationMarks } from "./station-marks.ts";

const RING_MARGIN_REM = 0.7;

function drawLoops(pen: Pen, chart: Chart, board: Board): void {
  for (const { id, ring, outline } of chart.loops) {
    const colour = toneOf(board, id);
    pen.fill(ring, colour, colour === "good" ? 0.16 : 0.3);
    pen.stroke(outline, { ...LINES.loop, colour });
  }
}

function drawLinks(pen: Pen, { sheet }: Chart, moment: Moment): void {
  for (const { ends, usable } of linksOf(moment)) {
    pen.stroke(sheet.pathOf([ends.map(siteOf)]), usable ? LINES.spareLink : LINES.linkOut);
  }
}

/** A name steps aside for a passing satellite, and for the ring round a route's end. */
function nameStations(
  pen: Pen,
  { sheet, stations }: Chart,
  { picked }: Moment,
  satellites: readonly Point[],
  taken: Box[],
): void {
  const passing =
    satellites.length > MAX_NAMED_SATELLITES ? [] : satellites.map((point) => markBox(pen, point));
  const ends = Object.values(picked?.sites ?? {}).map((site) => site && "name" in site && site.name);
  for (const { station, text, label, point } of stations) {
    const ring = ends.includes(station.name) ? [markBox(pen, point, RING_MARGIN_REM)] : [];
    const mark = ring[0] ?? markBox(pen, point);
    if (label) pen.label(text, stepAside(label, mark, [...passing, ...ring], sheet.world, taken), "text");
  }
}

/** Everything above the land, for one frame. */
export function drawLiveLayer(pen: Pen, chart: Chart, moment: Moment): void {
  const { sheet } = chart;
  const { board, layers, picked } = moment;
  drawFootprintLayers(pen, sheet, moment);
  pen.stroke(chart.tracks, LINES.track);
  if (layers.has("arc")) {
    pen.stroke(new Path2D(`M${sheet.world.x} ${sheet.middle.y}h${sheet.world.width}`), LINES.arc);
    pen.stroke(chart.nearArc, LINES.nearArc);
  }
  drawLoops(pen, chart, board);
  if (layers.has("links")) drawLinks(pen, chart, moment);
  for (const { ends, style, opacity } of routeLinesOf(moment)) {
    pen.stroke(sheet.pathOf([ends.map((end) => end && siteOf(end))]), style, opacity);
  }
  const points = satellitesOf(moment).map(({ id, positionKm }) => ({
    id,
    ...sheet.pointOf(siteOf(positionKm)),
  }));
  const taken = [...chart.taken];
  drawStationMarks(pen, chart.stations, board);
  nameStations(pen, chart, moment, points, taken);
  for (const { id, label } of chart.loops) if (label) drawPlate(pen, id, label, toneOf(board, id));

  for (const [end, site] of Object.entries(picked?.sites ?? {})) {
    if (!site) continue;
    const point = sheet.pointOf(site);
    drawMarks(pen, "picked", [point]);
    if (!("name" in site))
      drawName(pen, sheet.world, end === "from" ? "From" : "To", point, taken, "accent", RING_MARGIN_REM);
  }
  drawSatellites(pen, points, board, sheet.world, taken);
}
