import { type ReadonlySignal, useSignal } from "@preact/signals";
import type { RefObject } from "preact";
import { useLayoutEffect } from "preact/hooks";

export interface Size {
  readonly widthPx: number;
  readonly heightPx: number;
  readonly remPx: number;
  /** The screen's pixels that it covers. A canvas of any other size is stretched, which blurs its text. */
  readonly pixels?: ResizeObserverSize;
}

/** An element's size in CSS pixels, which is zero until it has been laid out. */
export function useSize(element: RefObject<HTMLElement | null>): ReadonlySignal<Size> {
  const size = useSignal<Size>({ widthPx: 0, heightPx: 0, remPx: 16 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      if (!entry) return;
      size.value = {
        widthPx: entry.contentRect.width,
        heightPx: entry.contentRect.height,
        remPx: Number.parseFloat(getComputedStyle(document.documentElement).fontSize),
        pixels: entry.devicePixelContentBoxSize?.[0],
      };
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element, size]);
  return size;
}
