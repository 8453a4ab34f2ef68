import type { VNode } from "preact";
import { shortcut } from "../keyboard/shortcuts.ts";
import { durationText } from "../wording/quantities.ts";
import { MAX_SPAN_MS, MIN_SPAN_MS, type TimeWindow, zoomed } from "./time-window.ts";

const FACTOR = 4;

export function ZoomButtons({
  window,
  onWindow,
}: {
  window: TimeWindow;
  onWindow(window: TimeWindow): void;
}): VNode {
  return (
    <span class="buttons">
      <button
        type="button"
        {...shortcut("zoomOut")}
        aria-label="Zoom out"
        disabled={window.spanMs >= MAX_SPAN_MS}
        onClick={() => onWindow(zoomed(window, FACTOR, 0))}
      >
        −
      </button>
      <span class="span" title="The width of the timeline">
        {durationText(window.spanMs)}
      </span>
      <button
        type="button"
        {...shortcut("zoomIn")}
        aria-label="Zoom in"
        disabled={window.spanMs <= MIN_SPAN_MS}
        onClick={() => onWindow(zoomed(window, 1 / FACTOR, 0))}
      >
        +
      </button>
    </span>
  );
}
