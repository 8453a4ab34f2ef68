import { createRequire } from "node:module";
import {
  type GeoPermissibleObjects,
  type GeoProjection,
  geoEquirectangular,
  geoGraticule,
  geoPath,
} from "d3-geo";
import { feature } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";
import { type Place, placeOf } from "../../../shared/analysis/ground.ts";
import type { Vector } from "../../../shared/orbit/vector.ts";
import { type Content, type Html, html } from "../formats/html.ts";

export const WORLD_WIDTH = 1000;
export const WORLD_HEIGHT = WORLD_WIDTH / 2;

/** Natural Earth's coastlines. */
export function landAt(scale: "110m" | "50m"): GeoPermissibleObjects {
  const atlas: Topology<{ land: GeometryCollection }> = createRequire(import.meta.url)(
    `world-atlas/land-${scale}.json`,
  );
  return feature(atlas, atlas.objects.land);
}

export function geoLineThrough(pointsKm: readonly Vector[]): GeoPermissibleObjects {
  return { type: "LineString", coordinates: pointsKm.map(placeOf).map((at) => [at.lonDeg, at.latDeg]) };
}

/** Draws on one projection. It cuts lines at the map's edge, and keeps labels from covering each other. */
export class SvgPen {
  readonly #projection: GeoProjection;
  readonly #width: number;
  readonly #height: number;
  readonly #labels: { left: number; right: number; y: number }[] = [];

  constructor(projection: GeoProjection, width: number, height: number) {
    this.#projection = projection;
    this.#width = width;
    this.#height = height;
  }

  shape(style: string, shape: GeoPermissibleObjects): Content {
    const path = geoPath(this.#projection).digits(1)(shape);
    return path && html`<path class="${style}" d="${path}"/>`;
  }

  pixelOf({ latDeg, lonDeg }: Place): [number, number] {
    const [x = 0, y = 0] = this.#projection([lonDeg, latDeg]) ?? [];
    return [Number(x.toFixed(1)), Number(y.toFixed(1))];
  }

  dot(style: string, place: Place, title: string, radius = 3.5): Html {
    const [x, y] = this.pixelOf(place);
    return html`<circle class="${style}" cx="${x}" cy="${y}" r="${radius}"><title>${title}</title></circle>`;
  }

  /** Beside a place, on whichever side has room; nothing if neither has. */
  label(place: Place, text: string, { style = "", gap = 8, leftFirst = false } = {}): Content {
    const [x, placeY] = this.pixelOf(place);
    const y = Math.min(Math.max(placeY + 4, 13), this.#height - 5);
    const width = text.length * 7.2;
    const sides = [x + gap, x - gap - width];
    const left = (leftFirst ? sides.reverse() : sides).find(
      (at) =>
        at >= 0 &&
        at + width <= this.#width &&
        !this.#labels.some((box) => at < box.right && at + width > box.left && Math.abs(y - box.y) < 13),
    );
    if (left === undefined) return null;
    this.#labels.push({ left, right: left + width, y });
    const [anchor, anchorX] = left > x ? ["start", x + gap] : ["end", x - gap];
    return html`<text class="${style}" x="${anchorX.toFixed(1)}" y="${y}" text-anchor="${anchor}">${text}</text>`;
  }
}

export function worldPen(): SvgPen {
  const projection = geoEquirectangular().fitSize([WORLD_WIDTH, WORLD_HEIGHT], { type: "Sphere" });
  return new SvgPen(projection, WORLD_WIDTH, WORLD_HEIGHT);
}

/** A whole-Earth map: `under`, a graticule with its degrees, and `over`. */
export function worldMap(name: string, under: Content, over: Content): Html {
  const pen = worldPen();
  const lats = [-90, -60, -30, 0, 30, 60, 90].map((latDeg) => {
    const [, y] = pen.pixelOf({ latDeg, lonDeg: 0 });
    return html`<text class="axis" x="-6" y="${y + 4}" text-anchor="end">${latDeg}°</text>`;
  });
  const lons = [-180, -120, -60, 0, 60, 120, 180].map((lonDeg) => {
    const [x] = pen.pixelOf({ latDeg: 0, lonDeg });
    return html`<text class="axis" x="${x}" y="${WORLD_HEIGHT + 18}" text-anchor="middle">${lonDeg}°</text>`;
  });
  return html`<svg role="img" aria-label="${name}" viewBox="-38 -10 ${WORLD_WIDTH + 56} ${WORLD_HEIGHT + 34}">
${pen.shape("sea", { type: "Sphere" })}${under}${pen.shape("grid", geoGraticule().step([30, 30])())}
${lats}${lons}${over}</svg>`;
}
