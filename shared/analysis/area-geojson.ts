import { geoEquirectangular, geoStream } from "d3-geo";
import { RAD_PER_DEG } from "../orbit/vector.ts";
import type { GatewayArea } from "./gateway-areas.ts";

type Ring = [number, number][];

export interface AreaFeature {
  readonly type: "Feature";
  readonly properties: Pick<GatewayArea, "loops" | "bestSite">;
  readonly geometry: { readonly type: "MultiPolygon"; readonly coordinates: Ring[][] };
}

const PRECISION_DEG = 0.02;
const DECIMALS = 4;

/** An area as d3-geo takes it: on the sphere, clockwise and uncut. */
export function sphericalPolygonOf({ outline }: GatewayArea): { type: "Polygon"; coordinates: Ring[] } {
  return { type: "Polygon", coordinates: [outline.toReversed()] };
}

/** Projecting onto plain longitude and latitude cuts the area at ±180°, and closes it round a pole. */
function flatRingsOf(area: GatewayArea): Ring[] {
  const rings: Ring[] = [];
  const projection = geoEquirectangular()
    .scale(1 / RAD_PER_DEG)
    .translate([0, 0])
    .reflectY(true)
    .precision(PRECISION_DEG);
  const ignore = (): void => {};
  const sink = {
    lineStart: () => rings.push([]),
    point: (lonDeg: number, latDeg: number) =>
      rings.at(-1)?.unshift([Number(lonDeg.toFixed(DECIMALS)), Number(latDeg.toFixed(DECIMALS))]),
    lineEnd: ignore,
    polygonStart: ignore,
    polygonEnd: ignore,
  };
  geoStream(sphericalPolygonOf(area), projection.stream(sink));
  return rings.filter((ring) => ring.length >= 3).map((ring) => [...ring, ...ring.slice(0, 1)]);
}

/** Gateway areas as RFC 7946 has them: anticlockwise, and cut at the antimeridian. */
export function gatewayGeoJson(areas: readonly GatewayArea[]): {
  type: "FeatureCollection";
  features: AreaFeature[];
} {
  return {
    type: "FeatureCollection",
    features: areas.map((area) => ({
      type: "Feature",
      properties: { loops: area.loops, bestSite: area.bestSite },
      geometry: { type: "MultiPolygon", coordinates: flatRingsOf(area).map((ring) => [ring]) },
    })),
  };
}
