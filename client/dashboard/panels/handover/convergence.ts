import { perpendicularTo } from "../../../../shared/orbit/deepest-gap.ts";
import {
  add,
  cross,
  distance,
  dot,
  length,
  scale,
  subtract,
  unit,
  type Vector,
} from "../../../../shared/orbit/vector.ts";
import { SECOND_MS } from "../../../../shared/time/units.ts";
import { boxAround, type Point } from "../../canvas/labels.ts";
import { drawName, drawSatellites, markBox } from "../../canvas/names.ts";
import type { Pen } from "../../canvas/pen.ts";
import { drawMarks, LINES, lineThrough } from "../../canvas/symbols.ts";
import type { RunAtTime } from "../../geometry/map-state.ts";
import { lengthText } from "../../wording/quantities.ts";
import type { Handover } from "./handovers.ts";

const STEPS = 96;
const CLOSEST_MS = 30 * SECOND_MS;
const MARGIN_REM = 2.2;

/** The time either side of the handover that is drawn. It halves in steps, so that the satellites are seen to move. */
function reachMsOf(dwellMs: number, awayMs: number): number {
  let reachMs = dwellMs;
  while (reachMs / 2 > Math.max(1.1 * Math.abs(awayMs), CLOSEST_MS)) reachMs /= 2;
  return reachMs;
}

function drawScale(pen: Pen, pxPerKm: number): void {
  const mostKm = (8 * pen.remPx) / pxPerKm;
  const decade = 10 ** Math.floor(Math.log10(mostKm));
  const lengthKm = ([5, 2].find((count) => count * decade <= mostKm) ?? 1) * decade;
  const [x, y] = [0.7 * pen.remPx, pen.size.heightPx - 0.7 * pen.remPx];
  pen.stroke(new Path2D(`M${x} ${y - 4}v4h${lengthKm * pxPerKm}v-4`), {
    colour: "muted",
    widthRem: 0.08,
  });
  pen.write(lengthText(lengthKm), { x: x + lengthKm * pxPerKm + 6, y: y - 2 }, "muted", "left");
  pen.write("↑ north", { x, y: 0.9 * pen.remPx }, "muted", "left");
}

/** The two satellites and their Earth-fixed paths, from straight above the point where they change places. */
export function drawConvergence(
  pen: Pen,
  handover: Handover,
  { run, board, timeMs: nowMs }: RunAtTime,
): void {
  const { constellation } = run;
  const at = (satellite: string, timeMs: number): Vector | undefined =>
    constellation.stateOf(satellite, timeMs)?.positionKm;
  const [leaving, arriving] = [at(handover.outgoing, handover.endMs), at(handover.incoming, handover.timeMs)];
  if (!leaving || !arriving) return;
  const middle = scale(add(leaving, arriving), 0.5);
  const up = unit(middle);
  const level = cross({ x: 0, y: 0, z: 1 }, up);
  const east = length(level) > 1e-9 ? unit(level) : perpendicularTo(up);
  const north = cross(up, east);
  const flat = (position: Vector): Point => {
    const line = subtract(position, middle);
    return { x: dot(line, east), y: -dot(line, north) };
  };

  const dwellMs = constellation.dwellS * SECOND_MS;
  const reachMs = reachMsOf(dwellMs, nowMs - handover.timeMs);
  const path = (satellite: string, fromMs: number, toMs: number): Point[] =>
    Array.from({ length: STEPS + 1 }, (_, step) =>
      at(satellite, fromMs + ((toMs - fromMs) * step) / STEPS),
    ).flatMap((position) => (position ? flat(position) : []));
  const { outgoing, incoming, endMs, timeMs } = handover;
  const holding = [path(outgoing, endMs - reachMs, endMs), path(incoming, timeMs, timeMs + reachMs)];
  const silent = [path(outgoing, endMs, endMs + reachMs), path(incoming, timeMs - reachMs, timeMs)];

  const { x: left, y: top, width, height } = boxAround([...holding, ...silent].flat(), 0);
  const { widthPx, heightPx } = pen.size;
  const marginPx = 2 * MARGIN_REM * pen.remPx;
  const pxPerKm = Math.min((widthPx - marginPx) / width, (heightPx - marginPx) / height);
  if (!(pxPerKm > 0 && Number.isFinite(pxPerKm))) return;
  const place = ({ x, y }: Point): Point => ({
    x: widthPx / 2 + (x - left - width / 2) * pxPerKm,
    y: heightPx / 2 + (y - top - height / 2) * pxPerKm,
  });

  for (const points of silent) pen.stroke(lineThrough(points.map(place)), LINES.track);
  for (const points of holding) pen.stroke(lineThrough(points.map(place)), LINES.hold);
  const ends = (distance(leaving, arriving) * pxPerKm > pen.remPx ? [leaving, arriving] : [middle]).map(
    (end) => place(flat(end)),
  );
  drawMarks(pen, "crossing", ends);
  drawScale(pen, pxPerKm);

  const satellites = [...new Set([outgoing, incoming])].flatMap((id) => {
    const position = Math.abs(nowMs - timeMs) <= 1.5 * dwellMs ? at(id, nowMs) : undefined;
    return position ? { id, ...place(flat(position)) } : [];
  });
  const space = { pen, bounds: pen.bounds, taken: ends.map((end) => markBox(pen, end)) };
  pen.setWeight(700);
  drawSatellites(space, satellites, board);
  pen.setWeight(400);
  const names = ends.length > 1 ? ["outgoing ends", "incoming starts"] : ["crossing point"];
  for (const [index, end] of ends.entries()) drawName(space, names[index] ?? "", end, "muted", 0.8);
}
