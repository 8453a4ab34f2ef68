import { sphericalPolygonOf } from "../../../../../shared/analysis/area-geojson.ts";
import { gatewayAreas } from "../../../../../shared/analysis/gateway-areas.ts";
import { surveyOf } from "../../../../../shared/analysis/survey.ts";
import type { LoadedScene } from "../../../../../shared/protocol/targets.ts";

/** The outline of each gateway area, as d3-geo takes it. */
export function gatewayShapes({ constellation, scene }: LoadedScene, timeMs: number): GeoJSON.Polygon[] {
  return gatewayAreas(surveyOf(constellation, Math.round(timeMs)), scene.minElevationDeg).map(
    sphericalPolygonOf,
  );
}
