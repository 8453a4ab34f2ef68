import { geoCircle } from "d3-geo";
import { placeOf, zenithOf } from "../../../shared/analysis/ground.ts";
import { EQUATORIAL_RADIUS_KM } from "../../../shared/orbit/earth.ts";
import { angleDeg, length, RAD_PER_DEG, type Vector } from "../../../shared/orbit/vector.ts";
import type { Box } from "../canvas/labels.ts";
import type { Pen } from "../canvas/pen.ts";
import { hatching, LINES, rectangle } from "../canvas/symbols.ts";
import type { Place } from "./geography.ts";
import { carrierOf, type Moment } from "./moment.ts";
import type { Sheet } from "./sheet.ts";

/** On a sphere, which is within a pixel of WGS-84 on a map of the world. */
export interface Footprint {
  readonly above: Vector;
  readonly radiusDeg: number;
}

/** Each footprint adds one coat, so the shade tells the fold. */
export const COAT_OPACITY = 0.09;
const GRID_DEG = 30;
const HATCH_REM = 0.45;
const CIRCLE_STEP_DEG = 6;

export function footprintUnder(above: Vector, minElevationDeg: number): Footprint {
  const cosine = (EQUATORIAL_RADIUS_KM / length(above)) * Math.cos(minElevationDeg * RAD_PER_DEG);
  return { above, radiusDeg: Math.acos(Math.min(1, cosine)) / RAD_PER_DEG - minElevationDeg };
}

/** How many of the footprints hold a place. */
export function foldAt(footprints: readonly Footprint[], place: Place): number {
  const zenith = zenithOf(place);
  return footprints.filter(({ above, radiusDeg }) => angleDeg(above, zenith) <= radiusDeg).length;
}

function footprintsOf(moment: Moment): Footprint[] {
  const { constellation, scene } = moment.run;
  return constellation.loops.flatMap(({ id }) => {
    const carrier = carrierOf(moment, id);
    return carrier ? footprintUnder(carrier, scene.minElevationDeg) : [];
  });
}

const circleOf = ({ above, radiusDeg }: Footprint): GeoJSON.Polygon => {
  const { latDeg, lonDeg } = placeOf(above);
  return geoCircle().center([lonDeg, latDeg]).radius(radiusDeg).precision(CIRCLE_STEP_DEG)();
};

export function drawUncovered(pen: Pen, box: Box): void {
  pen.within(rectangle(box), () =>
    pen.stroke(hatching(box, HATCH_REM * pen.remPx), { colour: "alarm", widthRem: 0.07 }, 0.7),
  );
}

function drawCoverage(
  pen: Pen,
  sheet: Sheet,
  footprints: readonly Footprint[],
  shapes: readonly Path2D[],
): void {
  drawUncovered(pen, sheet.world);
  pen.context.globalCompositeOperation = "destination-out";
  for (const shape of shapes) pen.fill(shape, "sea");
  pen.context.globalCompositeOperation = "source-over";
  for (const shape of shapes) pen.fill(shape, "accent", COAT_OPACITY);

  pen.context.globalAlpha = 0.75;
  for (let latDeg = GRID_DEG / 2 - 90; latDeg < 90; latDeg += GRID_DEG) {
    for (let eastDeg = GRID_DEG / 2 - 180; eastDeg < 180; eastDeg += GRID_DEG) {
      const place = { latDeg, lonDeg: sheet.centreDeg + eastDeg };
      const fold = foldAt(footprints, place);
      pen.write(String(fold), sheet.pointOf(place), fold === 0 ? "alarm" : "accent");
    }
  }
  pen.context.globalAlpha = 1;
}

/** It must be the first thing on its canvas, since it rubs the footprints out of a hatched world. */
export function drawFootprintLayers(pen: Pen, sheet: Sheet, moment: Moment): void {
  const [coverage, outlines] = [moment.layers.has("coverage"), moment.layers.has("footprints")];
  if (!coverage && !outlines) return;
  const footprints = footprintsOf(moment);
  const shapes = footprints.map((footprint) => sheet.shapeOf(circleOf(footprint)));
  if (coverage) drawCoverage(pen, sheet, footprints, shapes);
  if (!outlines) return;
  const { x, y, width, height } = sheet.world;
  // The edge of the map is not the edge of a footprint.
  pen.within(rectangle({ x: x + 1, y: y + 1, width: width - 2, height: height - 2 }), () => {
    for (const shape of shapes) pen.stroke(shape, LINES.footprint, 0.8);
  });
}
