import { type GeoPermissibleObjects, type GeoProjection, geoEquirectangular, geoPath } from "d3-geo";
import type { Place } from "../../../../../shared/analysis/ground.ts";
import { wrapLongitudeDeg } from "../../../../../shared/orbit/earth.ts";
import type { Box, Point } from "../../../canvas/labels.ts";
import { lineThrough } from "../../../canvas/symbols.ts";
import type { Size } from "../../../controls/use-size.ts";
import { cutAtEdge, type Trace } from "../../../geometry/traces.ts";

/** Room for the marks of stations at the poles, and for the latitudes on the left. */
const MARGIN_REM = { left: 2.8, right: 0.6, top: 0.6, bottom: 1.2 };

/** An equirectangular map, fitted into a canvas. */
export class MapProjection {
  readonly centreDeg: number;
  readonly pxPerDeg: number;
  /** The whole Earth. */
  readonly world: Box;
  readonly middle: Point;
  readonly #projection: GeoProjection;

  constructor(size: Size, centreDeg: number, marginRem = MARGIN_REM) {
    const { left, right, top, bottom } = marginRem;
    const roomX = size.widthPx - (left + right) * size.remPx;
    const roomY = size.heightPx - (top + bottom) * size.remPx;
    this.centreDeg = centreDeg;
    this.pxPerDeg = Math.max(0, Math.min(roomX / 360, roomY / 180));
    this.middle = { x: left * size.remPx + roomX / 2, y: top * size.remPx + roomY / 2 };
    this.world = {
      ...this.#fromCentre({ latDeg: 90, lonDeg: -180 }),
      width: 360 * this.pxPerDeg,
      height: 180 * this.pxPerDeg,
    };
    this.#projection = geoEquirectangular()
      .rotate([-centreDeg, 0])
      .scale((this.pxPerDeg * 180) / Math.PI)
      .translate([this.middle.x, this.middle.y]);
  }

  /** Undefined outside the world. */
  placeAt({ x, y }: Point): Place | undefined {
    const [eastDeg, latDeg] = [(x - this.middle.x) / this.pxPerDeg, (this.middle.y - y) / this.pxPerDeg];
    if (Math.abs(eastDeg) > 180 || Math.abs(latDeg) > 90) return undefined;
    return { latDeg, lonDeg: wrapLongitudeDeg(eastDeg + this.centreDeg) };
  }

  /** An area on the sphere, cut at the map's edge and closed round a pole. */
  shapeOf(shape: GeoPermissibleObjects): Path2D {
    const path = new Path2D();
    // A Path2D has all that d3 calls on a context.
    geoPath(this.#projection, path as unknown as CanvasRenderingContext2D)(shape);
    return path;
  }

  pointOf({ latDeg, lonDeg }: Place): Point {
    return this.#fromCentre({ latDeg, lonDeg: wrapLongitudeDeg(lonDeg - this.centreDeg) });
  }

  pathOf(traces: readonly Trace[]): Path2D {
    const pieces = traces.flatMap((trace) => cutAtEdge(trace, this.centreDeg));
    return lineThrough(
      pieces.flatMap((piece) => [...piece.map((place) => this.#fromCentre(place)), undefined]),
    );
  }

  #fromCentre({ latDeg, lonDeg }: Place): Point {
    return { x: this.middle.x + lonDeg * this.pxPerDeg, y: this.middle.y - latDeg * this.pxPerDeg };
  }
}
