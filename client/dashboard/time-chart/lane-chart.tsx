import "./lane-chart.css";
import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import type { Evidence } from "../../../shared/protocol/evidence.ts";
import type { Point } from "../canvas/labels.ts";
import { Legend, Swatch } from "../canvas/legend.tsx";
import type { Colour, Pen } from "../canvas/pen.ts";
import { LINES, rectangle } from "../canvas/symbols.ts";
import { useDrawing, usePen } from "../canvas/use-pen.ts";
import { drawLanes, drawLit, MIN_ANOMALY_REM, TimelineScale } from "./draw-lanes.ts";
import { type Bar, describeBar, type TimelineLane, touches } from "./lanes.ts";
import { around, panned, type TimeWindow, zoomed } from "./time-window.ts";
import type { ZoomProps } from "./zoom-buttons.tsx";

interface LaneChartProps extends ZoomProps {
  readonly lanes: readonly TimelineLane[];
  readonly nowMs: number;
  readonly label: string;
  readonly note?: string;
}

const MIN_LANE_REM = 1.15;
const DRAG_PX = 4;
const ZOOM_PER_WHEEL_PX = 1.004;
const PAN_KEYS: Record<string, number> = { ArrowLeft: -0.2, ArrowRight: 0.2 };

const filled = (colour: Colour) => (pen: Pen) => pen.fill(rectangle(pen.bounds), colour);
const lit = (evidence: Evidence) => (pen: Pen) => drawLit(pen, pen.bounds, evidence);

const LEGEND = (
  <Legend>
    <Swatch area={lit("measured")} text="● Measured" />
    <Swatch area={lit("commanded")} text="◐ Commanded" />
    <Swatch area={lit("simulated")} text="◇ Simulated" />
    <Swatch
      area={(pen) => pen.stroke(rectangle(pen.bounds), { ...LINES.planned, widthRem: 0.16 })}
      text="Planned"
    />
    <Swatch area={filled("alarm")} text="✕ Gap" />
    <Swatch area={filled("caution")} text="▲ Overlap" />
    <Swatch area={filled("unknown")} text="? Unknown" />
  </Legend>
);

/** Lanes against time. The wheel zooms, a drag pans, and a click on a gap or an overlap zooms to it. */
export function LaneChart({ lanes, window, nowMs, label, note, onWindow }: LaneChartProps): VNode {
  const [canvas, pen] = usePen();
  const pointer = useSignal<Point | undefined>(undefined);
  const drag = useRef<{ x: number; window: TimeWindow; moved: boolean } | undefined>(undefined);
  const scale = pen && new TimelineScale(pen, lanes, window, nowMs);
  useDrawing(pen, (pen) => scale && drawLanes(pen, scale, lanes));

  function barAt(point: Point | undefined): { lane: TimelineLane; bar: Bar } | undefined {
    const lane = point && scale && lanes[scale.laneAt(point)];
    if (!lane || !pen) return undefined;
    const timeMs = scale.timeAt(point.x);
    const near = (reachMs: number) => (bar: Bar) =>
      touches(bar, { fromMs: timeMs - reachMs, toMs: timeMs + reachMs });
    const bars = [...lane.observed, ...lane.planned];
    const anomalies = bars.filter(({ state }) => state !== "lit");
    const bar =
      anomalies.find(near(0)) ??
      anomalies.find(near((MIN_ANOMALY_REM * pen.remPx * scale.msPerPx) / 2)) ??
      bars.find(near(0));
    return bar && { lane, bar };
  }

  const hovered = barAt(pointer.value);
  return (
    <>
      <div class="lanes">
        <div class="layers" style={{ minHeight: `${1.5 + lanes.length * MIN_LANE_REM}rem` }}>
          <canvas
            ref={canvas}
            role="img"
            aria-label={label}
            tabIndex={0}
            onKeyDown={({ key }) => PAN_KEYS[key] && onWindow(panned(window, PAN_KEYS[key], nowMs))}
            onWheel={(event) => {
              event.preventDefault();
              const factor = ZOOM_PER_WHEEL_PX ** Math.max(-200, Math.min(200, event.deltaY));
              // Zooming out has no need to stop following the present.
              const fixedMs =
                factor > 1 && window.centreMs === undefined ? undefined : scale?.timeAt(event.offsetX);
              onWindow(zoomed(window, factor, nowMs, fixedMs));
            }}
            onPointerDown={({ currentTarget, pointerId, offsetX }) => {
              currentTarget.setPointerCapture(pointerId);
              drag.current = { x: offsetX, window: panned(window, 0, nowMs), moved: false };
            }}
            onPointerMove={({ offsetX: x, offsetY: y }) => {
              pointer.value = { x, y };
              const from = drag.current;
              if (!from || !scale || (!from.moved && Math.abs(x - from.x) < DRAG_PX)) return;
              from.moved = true;
              onWindow(panned(from.window, (from.x - x) / scale.plot.width, nowMs));
            }}
            onPointerUp={({ offsetX: x, offsetY: y }) => {
              const bar = drag.current?.moved ? undefined : barAt({ x, y })?.bar;
              if (bar && bar.state !== "lit") onWindow(around(bar));
              drag.current = undefined;
            }}
            onPointerLeave={() => {
              pointer.value = undefined;
              drag.current = undefined;
            }}
          />
        </div>
      </div>
      <footer class="lane-footer">
        {hovered ? <p class="readout clipped">{describeBar(hovered.lane, hovered.bar)}</p> : LEGEND}
        {!hovered && note && (
          <p class="muted clipped" title={note}>
            {note}
          </p>
        )}
      </footer>
    </>
  );
}
