import type { VNode } from "preact";
import { Button } from "../controls/button.tsx";
import { durationText } from "../wording/quantities.ts";
import { MAX_SPAN_MS, MIN_SPAN_MS, type TimeWindow, zoomed } from "./time-window.ts";

const FACTOR = 4;

export interface ZoomProps {
  readonly window: TimeWindow;
  onWindow(window: TimeWindow): void;
}

export function ZoomButtons({ window, onWindow }: ZoomProps): VNode {
  return (
    <span class="buttons">
      <Button
        shortcut="zoomOut"
        aria-label="Zoom out"
        disabled={window.spanMs >= MAX_SPAN_MS}
        onClick={() => onWindow(zoomed(window, FACTOR, 0))}
      >
        −
      </Button>
      <span class="span" title="The width of the timeline">
        {durationText(window.spanMs)}
      </span>
      <Button
        shortcut="zoomIn"
        aria-label="Zoom in"
        disabled={window.spanMs <= MIN_SPAN_MS}
        onClick={() => onWindow(zoomed(window, 1 / FACTOR, 0))}
      >
        +
      </Button>
    </span>
  );
}
