import { useSignalEffect } from "@preact/signals";
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { useSize } from "../layout/use-size.ts";
import { theme } from "../theme/theme.ts";
import { Pen } from "./pen.ts";
import { drawMarks, LINES, type MarkName } from "./symbols.ts";

type KeyProps = { readonly text: string } & (
  | { readonly mark: MarkName }
  | { readonly line: keyof typeof LINES }
);

/** Drawn by the map's own code, so that the two cannot differ. */
function Key(props: KeyProps): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvas);
  useSignalEffect(() => {
    theme.value;
    const { widthPx, heightPx } = size.value;
    if (!canvas.current) return;
    const pen = new Pen(canvas.current, size.value);
    if ("mark" in props) drawMarks(pen, props.mark, [{ x: widthPx / 2, y: heightPx / 2 }]);
    else pen.stroke(new Path2D(`M0 ${heightPx / 2}h${widthPx}`), LINES[props.line]);
  });
  return (
    <li>
      <canvas ref={canvas} class={"mark" in props ? "mark" : "line"} />
      {props.text}
    </li>
  );
}

export function Legend(): VNode {
  return (
    <ul class="legend" aria-label="Legend">
      <Key mark="on" text="Satellite on" />
      <Key mark="off" text="Off" />
      <Key mark="unknown" text="Unknown" />
      <Key mark="terminal" text="Station" />
      <Key mark="gateway" text="Gateway" />
      <Key line="loop" text="Loop" />
      <Key line="track" text="Ground track" />
      <Key line="hop" text="Route" />
      <Key line="link" text="Inter-loop link" />
    </ul>
  );
}
