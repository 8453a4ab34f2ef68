import type { RefObject } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { useSize } from "../layout/use-size.ts";
import { theme } from "../theme/theme.ts";
import { Pen } from "./pen.ts";

/** A ref for a canvas, and a pen for it once it has a size. Another size or theme gives a new pen. */
export function usePen(): [RefObject<HTMLCanvasElement | null>, Pen | undefined] {
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvas).value;
  const pen = useMemo(
    () =>
      canvas.current && size.widthPx > 0 && size.heightPx > 0 ? new Pen(canvas.current, size) : undefined,
    [size, theme.value],
  );
  return [canvas, pen];
}

/** Clears the canvas and draws on it: after every render, or only when one of `inputs` has changed. */
export function useDrawing(
  pen: Pen | undefined,
  draw: (pen: Pen) => void,
  inputs?: readonly unknown[],
): void {
  useLayoutEffect(
    () => {
      pen?.clear();
      if (pen) draw(pen);
    },
    inputs && [pen, ...inputs],
  );
}
