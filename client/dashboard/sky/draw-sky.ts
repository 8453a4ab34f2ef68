import { GSO_RADIUS_KM } from "../../../shared/orbit/gso-separation.ts";
import { type Direction, directionOf, observerAt, sightLine } from "../../../shared/orbit/look.ts";
import { RAD_PER_DEG, type Vector } from "../../../shared/orbit/vector.ts";
import type { Station } from "../../../shared/protocol/scene.ts";
import type { Box, Point } from "../canvas/labels.ts";
import { drawName, drawSatellites, markBox } from "../canvas/names.ts";
import type { Pen } from "../canvas/pen.ts";
import { drawMarks, LINES, lineThrough } from "../canvas/symbols.ts";
import type { LoopPath } from "../map/geography.ts";
import { toneOf } from "../map/live-layer.ts";
import { type Moment, satellitesOf } from "../map/moment.ts";
import { minElevationOf } from "../stations/sight.ts";
import { TONE_SIGNS } from "../wording/states.ts";

export interface SkyBeam extends Direction {
  readonly widthDeg: number;
}

const ARC_STEPS = 360;
const BEAM_STEPS = 36;

/** The GSO arc, as Earth-fixed positions. */
export const GSO_ARC: readonly Vector[] = Array.from({ length: ARC_STEPS + 1 }, (_, step) => {
  const angle = (2 * Math.PI * step) / ARC_STEPS;
  return { x: GSO_RADIUS_KM * Math.cos(angle), y: GSO_RADIUS_KM * Math.sin(angle), z: 0 };
});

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

/** The sky as on a compass: the zenith in the middle, north at the top and east on the right. */
export function drawSky(pen: Pen, station: Station, loops: readonly LoopPath[], beams: readonly SkyBeam[], moment: Moment): void {
  const { widthPx, heightPx } = pen.size;
  const radiusPx = Math.max(1, Math.min(widthPx, heightPx) / 2 - 1.5 * pen.remPx);
  const pointAt = ({ azimuthDeg, elevationDeg }: Direction): Point => {
    const outPx = (radiusPx * (90 - elevationDeg)) / 90;
    const turn = azimuthDeg * RAD_PER_DEG;
    return { x: widthPx / 2 + outPx * Math.sin(turn), y: heightPx / 2 - outPx * Math.cos(turn) };
  };
  const ring = (elevationDeg: number): Path2D => {
    const path = new Path2D();
    path.arc(widthPx / 2, heightPx / 2, (radiusPx * (90 - elevationDeg)) / 90, 0, 2 * Math.PI);
    return path;
  };
  const observer = observerAt(station);
  const pointOf = (position: Vector): Point | undefined => {
    const direction = directionOf(observer, sightLine(observer, position));
    return direction.elevationDeg < 0 ? undefined : pointAt(direction);
  };

  pen.fill(ring(0), "land");
  pen.fill(ring(minElevationOf(moment.run, station)), "sea");
  for (const elevationDeg of [0, 30, 60]) pen.stroke(ring(elevationDeg), LINES.grid);
  for (let azimuthDeg = 0; azimuthDeg < 360; azimuthDeg += 30) {
    pen.stroke(lineThrough([90, 0].map((elevationDeg) => pointAt({ azimuthDeg, elevationDeg }))), LINES.grid, 0.6);
    const text = ["N", "E", "S", "W"][azimuthDeg / 90];
    const outside = pointAt({ azimuthDeg, elevationDeg: (-90 * (text ? 0.75 : 1.15) * pen.remPx) / radiusPx });
    pen.write(text ?? `${azimuthDeg}°`, outside, text ? "text" : "muted");
  }
  pen.stroke(lineThrough(GSO_ARC.map(pointOf)), LINES.arc);

  const satellites = satellitesOf(moment).flatMap(({ id, positionKm }) => {
    const point = pointOf(positionKm);
    return point ? { id, ...point } : [];
  });
  const taken: Box[] = satellites.map((point) => markBox(pen, point));
  for (const beam of beams) {
    const rim = lineThrough(rimOf(beam).map(pointAt));
    pen.within(ring(0), () => {
      pen.fill(rim, "accent", 0.12);
      pen.stroke(rim, LINES.hop);
    });
    drawMarks(pen, "beam", [pointAt(beam)]);
  }
  pen.setWeight(700);
  for (const { id, points } of loops) {
    const colour = toneOf(moment.board, id);
    const outline = points.map(pointOf);
    pen.stroke(lineThrough(outline), { ...LINES.loop, colour });
    const apex = outline[Math.floor(outline.length / 2)] ?? outline.find(Boolean);
    if (apex) drawName(pen, pen.bounds, `${TONE_SIGNS[colour]} ${id}`, apex, taken, colour, 1.2);
  }
  pen.setWeight(400);
  drawSatellites(pen, satellites, moment.board, pen.bounds, taken);
  for (const elevationDeg of [30, 60]) {
    drawName(pen, pen.bounds, `${elevationDeg}°`, pointAt({ azimuthDeg: 15, elevationDeg }), taken, "muted", 0);
  }
}
