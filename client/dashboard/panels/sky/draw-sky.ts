import { type ElevationMask, maskOf, maskOutline } from "../../../../shared/orbit/horizon.ts";
import { type Direction, directionOf, observerAt, sightLine } from "../../../../shared/orbit/look.ts";
import { RAD_PER_DEG, type Vector } from "../../../../shared/orbit/vector.ts";
import type { Station } from "../../../../shared/protocol/scene.ts";
import { type Box, boxAround, type Point } from "../../canvas/labels.ts";
import { drawLoop } from "../../canvas/loop-label.ts";
import { drawName, drawSatellites, markBox } from "../../canvas/names.ts";
import type { Pen } from "../../canvas/pen.ts";
import { drawMarks, LINES, lineThrough } from "../../canvas/symbols.ts";
import { type RunAtTime, satellitePoints } from "../../geometry/map-state.ts";
import { GSO_ARC, type LoopPath } from "../../geometry/traces.ts";

export interface SkyBeam extends Direction {
  readonly widthDeg: number;
}

const BEAM_STEPS = 36;
const MAGNIFIED_MARGIN_DEG = 2;

/** The edge of a beam. */
export function rimOf({ azimuthDeg, elevationDeg, widthDeg }: SkyBeam): Direction[] {
  const [sinE, cosE] = [Math.sin(elevationDeg * RAD_PER_DEG), Math.cos(elevationDeg * RAD_PER_DEG)];
  const [sinW, cosW] = [Math.sin((widthDeg / 2) * RAD_PER_DEG), Math.cos((widthDeg / 2) * RAD_PER_DEG)];
  return Array.from({ length: BEAM_STEPS + 1 }, (_, step) => {
    const turn = (2 * Math.PI * step) / BEAM_STEPS;
    const ahead = cosE * cosW - sinE * sinW * Math.cos(turn);
    return {
      azimuthDeg: azimuthDeg + Math.atan2(sinW * Math.sin(turn), ahead) / RAD_PER_DEG,
      elevationDeg: Math.asin(Math.min(1, sinE * cosW + cosE * sinW * Math.cos(turn))) / RAD_PER_DEG,
    };
  });
}

export interface SkyPlot {
  readonly station: Station;
  readonly loops: readonly LoopPath[];
  readonly beams: readonly SkyBeam[];
  /** The loop to fill the picture with. Without one it shows the whole sky. */
  readonly magnified: string | undefined;
}

/** As on a compass, in degrees from the zenith: north is up, and east on the right. */
function flatten({ azimuthDeg, elevationDeg }: Direction): Point {
  const turn = azimuthDeg * RAD_PER_DEG;
  return { x: (90 - elevationDeg) * Math.sin(turn), y: (elevationDeg - 90) * Math.cos(turn) };
}

class SkyProjection {
  readonly pxPerDeg: number;
  readonly #zenith: Point;

  /** Fits `shown`, which is in flattened degrees. */
  constructor({ size, remPx }: Pen, shown: Box) {
    const scaleFor = (roomPx: number, spanDeg: number): number => Math.max(1, roomPx - 3 * remPx) / spanDeg;
    this.pxPerDeg = Math.min(scaleFor(size.widthPx, shown.width), scaleFor(size.heightPx, shown.height));
    this.#zenith = {
      x: size.widthPx / 2 - (shown.x + shown.width / 2) * this.pxPerDeg,
      y: size.heightPx / 2 - (shown.y + shown.height / 2) * this.pxPerDeg,
    };
  }

  pointAt(direction: Direction): Point {
    const { x, y } = flatten(direction);
    return { x: this.#zenith.x + x * this.pxPerDeg, y: this.#zenith.y + y * this.pxPerDeg };
  }

  ring(elevationDeg: number): Path2D {
    const path = new Path2D();
    path.arc(this.#zenith.x, this.#zenith.y, (90 - elevationDeg) * this.pxPerDeg, 0, 2 * Math.PI);
    return path;
  }

  /** The sky that a mask leaves free. */
  above(mask: ElevationMask): Path2D {
    if (!mask.horizon) return this.ring(mask.minElevationDeg);
    const path = lineThrough(maskOutline(mask).map((direction) => this.pointAt(direction)));
    path.closePath();
    return path;
  }
}

/** Returns the elevations of its rings, and adds its bearings to `taken`. */
function drawGrid(pen: Pen, sky: SkyProjection, mask: ElevationMask, taken: Box[]): number[] {
  const stepDeg = [1, 2, 5, 10].find((step) => step * sky.pxPerDeg > 4 * pen.remPx) ?? 30;
  const ringsDeg = Array.from({ length: 90 / stepDeg }, (_, index) => index * stepDeg);
  pen.fill(sky.ring(0), "land");
  const usable = sky.above(mask);
  pen.fill(usable, "sea");
  if (mask.horizon) pen.stroke(usable, LINES.footprint);
  for (const elevationDeg of ringsDeg) pen.stroke(sky.ring(elevationDeg), LINES.grid);
  for (let azimuthDeg = 0; azimuthDeg < 360; azimuthDeg += 30) {
    const spoke = [90, 0].map((elevationDeg) => sky.pointAt({ azimuthDeg, elevationDeg }));
    pen.stroke(lineThrough(spoke), LINES.grid, 0.6);
    const text = ["N", "E", "S", "W"][azimuthDeg / 90];
    const elevationDeg = (-(text ? 0.75 : 1.15) * pen.remPx) / sky.pxPerDeg;
    const point = sky.pointAt({ azimuthDeg, elevationDeg });
    pen.write(text ?? `${azimuthDeg}°`, point, text ? "text" : "muted");
    taken.push(markBox(pen, point, text ? 0.4 : 0.8));
  }
  return ringsDeg.slice(1);
}

export function drawSky(pen: Pen, { station, loops, beams, magnified }: SkyPlot, runState: RunAtTime): void {
  const observer = observerAt(station);
  const directionTo = (position: Vector): Direction => directionOf(observer, sightLine(observer, position));
  const close = loops.find(({ id }) => id === magnified)?.points.map(directionTo) ?? [];
  const sky = new SkyProjection(
    pen,
    close.length > 0 ? boxAround(close.map(flatten), MAGNIFIED_MARGIN_DEG) : boxAround([{ x: 0, y: 0 }], 90),
  );
  const pointOf = (position: Vector): Point | undefined => {
    const direction = directionTo(position);
    return direction.elevationDeg < 0 ? undefined : sky.pointAt(direction);
  };

  const taken: Box[] = [];
  const space = { pen, bounds: pen.bounds, taken };
  const ringsDeg = drawGrid(pen, sky, maskOf(station, runState.run.scene.minElevationDeg), taken);
  pen.stroke(lineThrough(GSO_ARC.map(pointOf)), LINES.arc);
  const satellites = satellitePoints(runState, pointOf);
  taken.push(...satellites.map((point) => markBox(pen, point)));
  for (const beam of beams) {
    const rim = lineThrough(rimOf(beam).map((direction) => sky.pointAt(direction)));
    pen.within(sky.ring(0), () => {
      pen.fill(rim, "accent", 0.12);
      pen.stroke(rim, LINES.hop);
    });
    drawMarks(pen, "beam", [sky.pointAt(beam)]);
    taken.push(markBox(pen, sky.pointAt(beam), 0.75));
  }
  for (const { id, points } of loops) drawLoop(space, id, points.map(pointOf), runState.board);
  drawSatellites(space, satellites, runState.board);
  const azimuthDeg = close[0] ? close[0].azimuthDeg + MAGNIFIED_MARGIN_DEG : 15;
  for (const elevationDeg of ringsDeg)
    drawName(space, `${elevationDeg}°`, sky.pointAt({ azimuthDeg, elevationDeg }), "muted", 0);
}
