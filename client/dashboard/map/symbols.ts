import type { Point } from "./labels.ts";
import type { Colour, LineStyle, Pen } from "./pen.ts";

export const LINES = {
  track: { colour: "track", widthRem: 0.08 },
  loop: { colour: "good", widthRem: 0.15 },
  hop: { colour: "accent", widthRem: 0.1 },
  link: { colour: "accent", widthRem: 0.12, dashRem: [0.45, 0.3] },
} as const satisfies Record<string, LineStyle>;

interface Mark {
  readonly colour: Colour;
  readonly radiusRem: number;
  readonly filled: boolean;
  outline(path: Path2D, x: number, y: number, radius: number): void;
}

function circle(path: Path2D, x: number, y: number, radius: number): void {
  path.moveTo(x + radius, y);
  path.arc(x, y, radius, 0, 2 * Math.PI);
}

function questionMark(path: Path2D, x: number, y: number, radius: number): void {
  const half = radius / 2;
  path.moveTo(x - half, y - half);
  path.arc(x, y - half, half, Math.PI, Math.PI / 2);
  path.lineTo(x, y + 0.8 * half);
  circle(path, x, y + radius, radius / 10);
}

function triangle(path: Path2D, x: number, y: number, radius: number): void {
  path.moveTo(x, y - radius);
  path.lineTo(x + radius, y + 0.8 * radius);
  path.lineTo(x - radius, y + 0.8 * radius);
  path.closePath();
}

function square(path: Path2D, x: number, y: number, radius: number): void {
  path.rect(x - radius, y - radius, 2 * radius, 2 * radius);
}

export const MARKS = {
  on: { colour: "good", radiusRem: 0.4, filled: true, outline: circle },
  off: { colour: "muted", radiusRem: 0.24, filled: false, outline: circle },
  unknown: { colour: "unknown", radiusRem: 0.38, filled: false, outline: questionMark },
  terminal: { colour: "text", radiusRem: 0.3, filled: true, outline: triangle },
  gateway: { colour: "accent", radiusRem: 0.27, filled: true, outline: square },
} as const satisfies Record<string, Mark>;
export type MarkName = keyof typeof MARKS;

/** Draws all marks of one kind as one path, which keeps a fleet of thousands quick. */
export function drawMarks(pen: Pen, name: MarkName, points: readonly Point[]): void {
  const { colour, radiusRem, filled, outline } = MARKS[name];
  const path = new Path2D();
  for (const { x, y } of points) outline(path, x, y, radiusRem * pen.remPx);
  if (filled) {
    pen.stroke(path, { colour: "sea", widthRem: 0.2 });
    pen.fill(path, colour);
  } else {
    pen.stroke(path, { colour, widthRem: 0.11 });
  }
}
