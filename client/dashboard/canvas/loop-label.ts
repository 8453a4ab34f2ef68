import type { Board } from "../../../shared/protocol/board.ts";
import { loopReadingOf } from "../wording/evidence.ts";
import { type LoopTone, needsAttention, TONE_SIGNS } from "../wording/states.ts";
import { type Box, boxAround, type Point, placeLabel } from "./labels.ts";
import { type LabelSpace, shortened } from "./names.ts";
import type { Pen } from "./pen.ts";
import { LINES, lineThrough } from "./symbols.ts";

/** Finds room for a loop's name beside `around`. A loop is named even where that hides something else. */
export function placeLoopLabel({ pen, bounds, taken }: LabelSpace, id: string, around: Box): Box | undefined {
  pen.setWeight(700);
  const width = pen.widthOf(`● ${shortened(id)}`) + 0.8 * pen.remPx;
  pen.setWeight(400);
  const place = (obstacles: Box[]): Box | undefined =>
    placeLabel(around, width, 1.3 * pen.remPx, bounds, obstacles);
  const label = place(taken) ?? place([]);
  if (label && !taken.includes(label)) taken.push(label);
  return label;
}

export function drawLoopLabel(pen: Pen, id: string, { x, y, width, height }: Box, tone: LoopTone): void {
  const label = new Path2D();
  label.roundRect(x, y, width, height, 0.25 * pen.remPx);
  pen.fill(label, needsAttention(tone) ? tone : "panel");
  pen.stroke(label, { colour: tone, widthRem: 0.08 });
  pen.setWeight(700);
  const middle = { x: x + width / 2, y: y + height / 2 + 0.5 };
  pen.write(`${TONE_SIGNS[tone]} ${shortened(id)}`, middle, needsAttention(tone) ? "on-tone" : tone);
  pen.setWeight(400);
}

/** A loop's outline and name, in a picture that is laid out afresh for each frame. */
export function drawLoop(space: LabelSpace, id: string, outline: (Point | undefined)[], board: Board): void {
  const { pen } = space;
  const colour = loopReadingOf(board, id).tone;
  pen.stroke(lineThrough(outline), { ...LINES.loop, colour });
  const points = outline.filter((point) => point !== undefined);
  if (points.length === 0) return;
  const label = placeLoopLabel(space, id, boxAround(points, 0.95 * pen.remPx));
  if (label) drawLoopLabel(pen, id, label, colour);
}
