import { sphericalPolygonOf } from "../../../shared/design/area-geojson.ts";
import { gatewayAreas } from "../../../shared/design/gateway-areas.ts";
import { surveyOf } from "../../../shared/design/survey.ts";
import type { Run } from "../feed/feed.ts";

/** The outline of each gateway area, as d3-geo takes it. */
export function gatewayShapes({ constellation, scene }: Run, timeMs: number): GeoJSON.Polygon[] {
  return gatewayAreas(surveyOf(constellation, Math.round(timeMs)), scene.minElevationDeg).map(
    sphericalPolygonOf,
  );
}
