import type { RefObject } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { useSize } from "../controls/use-size.ts";
import { theme } from "../state/theme.ts";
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

/**
 * Clears the canvas and draws on it: after every render, or only when one of `inputs` has changed. It waits for
 * the screen's next frame, since each text drawn between two changes of the page has its style worked out anew.
 */
export function useDrawing(
  pen: Pen | undefined,
  draw: (pen: Pen) => void,
  inputs?: readonly unknown[],
): void {
  const used = useRef<Pen | undefined>(undefined);
  useLayoutEffect(
    () => {
      if (!pen) return undefined;
      const paint = (): void => {
        pen.clear();
        draw(pen);
      };
      if (used.current === pen) {
        const request = requestAnimationFrame(paint);
        return () => cancelAnimationFrame(request);
      }
      // A new pen has wiped its canvas, so waiting for the next frame would make it flicker.
      used.current = pen;
      paint();
      return undefined;
    },
    inputs && [pen, ...inputs],
  );
}
