import { geoGraticule } from "d3-geo";
import { feature } from "topojson-client";
import type { Topology } from "topojson-specification";
import atlasText from "world-atlas/land-110m.json?raw";
import type { Pen } from "../../../canvas/pen.ts";
import { LINES } from "../../../canvas/symbols.ts";
import { latitudeText, longitudeText } from "../../../wording/quantities.ts";
import type { MapProjection } from "./map-projection.ts";

const atlas: Topology = JSON.parse(atlasText);
const LAND = Object.values(atlas.objects).map((object) => feature(atlas, object));
const GRATICULE = geoGraticule()
  .step([30, 30])
  .extent([
    [-180, -89.99],
    [180, 89.99],
  ])();

/** Sea, land and graticule: what changes only with the size and the theme. */
export function drawEarth(pen: Pen, projection: MapProjection): void {
  const sphere = projection.shapeOf({ type: "Sphere" });
  pen.fill(sphere, "sea");
  for (const land of LAND.map((shape) => projection.shapeOf(shape))) {
    pen.fill(land, "land");
    pen.stroke(land, { colour: "coast", widthRem: 0.05 });
  }
  pen.stroke(projection.shapeOf(GRATICULE), { colour: "graticule", widthRem: 0.07 });
}

export function drawBaseLayer(pen: Pen, projection: MapProjection): void {
  const { world } = projection;
  drawEarth(pen, projection);
  pen.stroke(projection.shapeOf({ type: "Sphere" }), LINES.grid);
  for (const latDeg of [-60, -30, 0, 30, 60]) {
    const { y } = projection.pointOf({ latDeg, lonDeg: 0 });
    pen.write(latitudeText(latDeg), { x: world.x - 1.35 * pen.remPx, y }, "muted");
  }
  for (const lonDeg of [-150, -90, -30, 30, 90, 150]) {
    const { x } = projection.pointOf({ latDeg: 0, lonDeg });
    pen.write(longitudeText(lonDeg), { x, y: world.y + world.height + 0.65 * pen.remPx }, "muted");
  }
}
