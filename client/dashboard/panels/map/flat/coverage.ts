import { geoCircle } from "d3-geo";
import { type Place, placeOf, zenithOf } from "../../../../../shared/analysis/ground.ts";
import { EQUATORIAL_RADIUS_KM } from "../../../../../shared/orbit/earth.ts";
import { angleDeg, length, RAD_PER_DEG, type Vector } from "../../../../../shared/orbit/vector.ts";
import type { Box } from "../../../canvas/labels.ts";
import type { Pen } from "../../../canvas/pen.ts";
import { hatching, LINES, rectangle } from "../../../canvas/symbols.ts";
import { holderPositionOf, type MapState } from "../../../geometry/map-state.ts";
import type { MapProjection } from "./map-projection.ts";

/** On a sphere, which is within a pixel of WGS-84 on a map of the world. */
export interface Footprint {
  readonly above: Vector;
  readonly radiusDeg: number;
}

/** Footprints are painted over each other, so the shade shows how many cover a place. */
export const FOOTPRINT_OPACITY = 0.09;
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

function footprintsOf(mapState: MapState): Footprint[] {
  const { constellation, scene } = mapState.run;
  return constellation.loops.flatMap(({ id }) => {
    const holder = holderPositionOf(mapState, id);
    return holder ? footprintUnder(holder, scene.minElevationDeg) : [];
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

function drawCoverage(pen: Pen, projection: MapProjection, footprints: Footprint[], shapes: Path2D[]): void {
  drawUncovered(pen, projection.world);
  pen.context.globalCompositeOperation = "destination-out";
  for (const shape of shapes) pen.fill(shape, "sea");
  pen.context.globalCompositeOperation = "source-over";
  for (const shape of shapes) pen.fill(shape, "accent", FOOTPRINT_OPACITY);

  pen.context.globalAlpha = 0.75;
  for (let latDeg = GRID_DEG / 2 - 90; latDeg < 90; latDeg += GRID_DEG) {
    for (let eastDeg = GRID_DEG / 2 - 180; eastDeg < 180; eastDeg += GRID_DEG) {
      const place = { latDeg, lonDeg: projection.centreDeg + eastDeg };
      const fold = foldAt(footprints, place);
      pen.write(String(fold), projection.pointOf(place), fold === 0 ? "alarm" : "accent");
    }
  }
  pen.context.globalAlpha = 1;
}

/** It must be the first thing on its canvas, since it hatches the whole world and then erases the footprints from that. */
export function drawFootprintLayers(pen: Pen, projection: MapProjection, mapState: MapState): void {
  const [coverage, outlines] = [mapState.layers.has("coverage"), mapState.layers.has("footprints")];
  if (!coverage && !outlines) return;
  const footprints = footprintsOf(mapState);
  const shapes = footprints.map((footprint) => projection.shapeOf(circleOf(footprint)));
  if (coverage) drawCoverage(pen, projection, footprints, shapes);
  if (!outlines) return;
  const { x, y, width, height } = projection.world;
  // The edge of the map is not the edge of a footprint.
  pen.within(rectangle({ x: x + 1, y: y + 1, width: width - 2, height: height - 2 }), () => {
    for (const shape of shapes) pen.stroke(shape, LINES.footprint, 0.8);
  });
}
