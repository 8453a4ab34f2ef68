import "./canvas.css";
import type { RenderableProps, VNode } from "preact";
import type { Pen } from "./pen.ts";
import { drawMarks, LINES, type MarkName } from "./symbols.ts";
import { useDrawing, usePen } from "./use-pen.ts";

interface SwatchProps {
  readonly text: string;
  readonly mark?: MarkName;
  readonly line?: keyof typeof LINES;
  /** Fills the whole swatch. */
  readonly area?: (pen: Pen) => void;
}

/** Drawn by the canvases' own code, so that the two cannot differ. */
export function Swatch({ text, mark, line, area }: SwatchProps): VNode {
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

const SATELLITE_MARKS = {
  measured: "On: measured",
  commanded: "commanded",
  simulated: "simulated",
  stray: "On wrongly",
  off: "Off",
  unknown: "Unknown",
};

/** `satellites` puts the marks of the satellites first. */
export function Legend({ satellites, children }: RenderableProps<{ satellites?: boolean }>): VNode {
  const marks = satellites ? (Object.entries(SATELLITE_MARKS) as [MarkName, string][]) : [];
  return (
    <ul class="legend" aria-label="Legend">
      {marks.map(([mark, text]) => (
        <Swatch key={mark} mark={mark} text={text} />
      ))}
      {children}
    </ul>
  );
}
