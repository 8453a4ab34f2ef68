import "./canvas.css";
import type { ComponentChildren, VNode } from "preact";
import type { Pen } from "./pen.ts";
import { drawMarks, LINES, type MarkName } from "./symbols.ts";
import { useDrawing, usePen } from "./use-pen.ts";

interface KeyProps {
  readonly text: string;
  readonly mark?: MarkName;
  readonly line?: keyof typeof LINES;
  /** Fills the whole swatch. */
  readonly area?: (pen: Pen) => void;
}

/** Drawn by the canvases' own code, so that the two cannot differ. */
export function Key({ text, mark, line, area }: KeyProps): VNode {
  const [canvas, pen] = usePen();
  useDrawing(
    pen,
    (pen) => {
      const { widthPx, heightPx } = pen.size;
      if (mark) drawMarks(pen, mark, [{ x: widthPx / 2, y: heightPx / 2 }], mark === "beam" ? 0.6 : 1);
      if (line) pen.stroke(new Path2D(`M0 ${heightPx / 2}h${widthPx}`), LINES[line]);
      area?.(pen);
    },
    [text],
  );
  return (
    <li>
      <canvas ref={canvas} class={mark ? "mark" : area ? "area" : "line"} />
      {text}
    </li>
  );
}

export function Legend({ children }: { children: ComponentChildren }): VNode {
  return (
    <ul class="legend" aria-label="Legend">
      {children}
    </ul>
  );
}

export function SatelliteKeys(): VNode {
  return (
    <>
      <Key mark="on" text="Satellite on" />
      <Key mark="stray" text="On wrongly" />
      <Key mark="off" text="Off" />
      <Key mark="unknown" text="Unknown" />
    </>
  );
}
