import type { Box, Point } from "./labels.ts";
import type { Colour, LineStyle, Pen } from "./pen.ts";

export const LINES = {
  track: { colour: "track", widthRem: 0.08 },
  loop: { colour: "text", widthRem: 0.15 },
  hop: { colour: "accent", widthRem: 0.1 },
  link: { colour: "accent", widthRem: 0.12, dashRem: [0.45, 0.3] },
  spareLink: { colour: "muted", widthRem: 0.08, dashRem: [0.1, 0.25] },
  linkOut: { colour: "caution", widthRem: 0.12, dashRem: [0.1, 0.5] },
  planned: { colour: "muted", widthRem: 0.08, dashRem: [0.25, 0.2] },
  hold: { colour: "text", widthRem: 0.14, dashRem: [0.4, 0.25] },
  footprint: { colour: "text", widthRem: 0.07 },
  arc: { colour: "arc", widthRem: 0.14 },
  nearArc: { colour: "arc", widthRem: 0.3, dashRem: [0.1, 0.2] },
  grid: { colour: "line", widthRem: 0.07 },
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

/** An outline from SVG path data for a radius of 1. */
function shape(data: string): Mark["outline"] {
  let unit: Path2D | undefined;
  return (path, x, y, radius) => {
    unit ??= new Path2D(data);
    path.addPath(unit, { a: radius, d: radius, e: x, f: y });
  };
}

const triangle = shape("M0,-1 L1,0.8 H-1 Z");
const square = shape("M-1,-1 H1 V1 H-1 Z");
const diamond = shape("M0,-1 L1,0 L0,1 L-1,0 Z");
const openDiamond = shape("M0,-1 L1,0 L0,1 L-1,0 Z M0,-0.45 L-0.45,0 L0,0.45 L0.45,0 Z");
const halfDisc = shape("M0,-1 A1,1 0 0 1 0,1 A1,1 0 0 1 0,-1 M0,-0.7 V0.7 A0.7,0.7 0 0 0 0,-0.7");
const cross = shape("M1,-1 L-1,1 M-1,-1 L1,1");
const crosshair = shape("M0.55,0 H1 M-0.55,0 H-1 M0,0.55 V1 M0,-0.55 V-1");

const MARKS = {
  measured: { colour: "good", radiusRem: 0.4, filled: true, outline: circle },
  commanded: { colour: "commanded", radiusRem: 0.42, filled: true, outline: halfDisc },
  simulated: { colour: "simulated", radiusRem: 0.56, filled: true, outline: openDiamond },
  stray: { colour: "alarm", radiusRem: 0.55, filled: true, outline: diamond },
  off: { colour: "muted", radiusRem: 0.24, filled: false, outline: circle },
  unknown: { colour: "unknown", radiusRem: 0.38, filled: false, outline: questionMark },
  terminal: { colour: "text", radiusRem: 0.3, filled: true, outline: triangle },
  gateway: { colour: "accent", radiusRem: 0.27, filled: true, outline: square },
  out: { colour: "caution", radiusRem: 0.3, filled: false, outline: cross },
  crossing: { colour: "text", radiusRem: 0.3, filled: false, outline: cross },
  beam: { colour: "accent", radiusRem: 0.85, filled: false, outline: crosshair },
  picked: { colour: "accent", radiusRem: 0.55, filled: false, outline: circle },
} as const satisfies Record<string, Mark>;
export type MarkName = keyof typeof MARKS;

/** Draws all marks of one kind as one path, which keeps a fleet of thousands quick. */
export function drawMarks(pen: Pen, name: MarkName, points: readonly Point[], size = 1): void {
  if (points.length === 0) return;
  const { colour, radiusRem, filled, outline } = MARKS[name];
  const path = new Path2D();
  for (const { x, y } of points) outline(path, x, y, size * radiusRem * pen.remPx);
  pen.stroke(path, { colour: "sea", widthRem: filled ? 0.2 : 0.3 });
  if (filled) pen.fill(path, colour);
  else pen.stroke(path, { colour, widthRem: 0.11 });
}

/** A line through points. It is broken wherever one is undefined. */
export function lineThrough(points: readonly (Point | undefined)[]): Path2D {
  const path = new Path2D();
  for (const [index, point] of points.entries()) {
    if (point && points[index - 1]) path.lineTo(point.x, point.y);
    else if (point) path.moveTo(point.x, point.y);
  }
  return path;
}

export function rectangle({ x, y, width, height }: Box): Path2D {
  const path = new Path2D();
  path.rect(x, y, width, height);
  return path;
}

/** Slanted lines over a box, for a fill that does not rest on colour. */
export function hatching({ x, y, width, height }: Box, stepPx: number): Path2D {
  const count = Math.max(0, Math.ceil((width + height) / stepPx));
  return new Path2D(
    `M${x - height} ${y + height}${`l${height} ${-height}m${stepPx - height} ${height}`.repeat(count)}`,
  );
}
