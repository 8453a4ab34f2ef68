import type { Board } from "../../../shared/protocol/board.ts";
import { LOOP_TONES, type LoopTone, TONE_SIGNS } from "../wording/states.ts";
import { type Box, boxAround, type Point, placeLabel } from "./labels.ts";
import { shortened } from "./names.ts";
import type { Pen } from "./pen.ts";
import { LINES, lineThrough } from "./symbols.ts";

export function toneOf(board: Board, id: string): LoopTone {
  return LOOP_TONES[board.occupancy.find(({ loop }) => loop === id)?.state ?? "unknown"];
}

/** Finds room for a loop's name beside `around`. A loop is named even where that hides something else. */
export function placePlate(pen: Pen, id: string, around: Box, bounds: Box, taken: Box[]): Box | undefined {
  pen.setWeight(700);
  const width = pen.widthOf(`● ${shortened(id)}`) + 0.8 * pen.remPx;
  pen.setWeight(400);
  const place = (obstacles: Box[]): Box | undefined =>
    placeLabel(around, width, 1.3 * pen.remPx, bounds, obstacles);
  const plate = place(taken) ?? place([]);
  if (plate && !taken.includes(plate)) taken.push(plate);
  return plate;
}

export function drawPlate(pen: Pen, id: string, { x, y, width, height }: Box, tone: LoopTone): void {
  const plate = new Path2D();
  plate.roundRect(x, y, width, height, 0.25 * pen.remPx);
  pen.fill(plate, tone === "good" ? "panel" : tone);
  pen.stroke(plate, { colour: tone, widthRem: 0.08 });
  pen.setWeight(700);
  const middle = { x: x + width / 2, y: y + height / 2 + 0.5 };
  pen.write(`${TONE_SIGNS[tone]} ${shortened(id)}`, middle, tone === "good" ? tone : "on-tone");
  pen.setWeight(400);
}

/** A loop's outline and name, in a picture that is laid out afresh for each frame. */
export function drawLoop(
  pen: Pen,
  id: string,
  outline: readonly (Point | undefined)[],
  board: Board,
  taken: Box[],
): void {
  const colour = toneOf(board, id);
  pen.stroke(lineThrough(outline), { ...LINES.loop, colour });
  const points = outline.filter((point) => point !== undefined);
  if (points.length === 0) return;
  const plate = placePlate(pen, id, boxAround(points, 0.95 * pen.remPx), pen.bounds, taken);
  if (plate) drawPlate(pen, id, plate, colour);
}
