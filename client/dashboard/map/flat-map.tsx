import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Pen } from "../canvas/pen.ts";
import { useDrawing, usePen } from "../canvas/use-pen.ts";
import { useModule } from "../layout/use-module.ts";
import { drawBaseLayer } from "./base-layer.ts";
import { layOutChart } from "./chart.ts";
import { centreLongitudeDeg, type Place } from "./geography.ts";
import { drawLiveLayer } from "./live-layer.ts";
import { type Moment, roundOf } from "./moment.ts";
import { Sheet } from "./sheet.ts";

/** A click this near a station picks the station. */
const SNAP_REM = 0.8;

export interface FlatMapProps {
  readonly moment: Moment;
  onPick?(place: Place | string): void;
}

export function drawGatewayArea(pen: Pen, shape: Path2D): void {
  pen.fill(shape, "accent", 0.16);
  pen.stroke(shape, { colour: "accent", widthRem: 0.06 }, 0.8);
}

export function FlatMap({ moment, onPick }: FlatMapProps): VNode {
  const { run, timeMs, layers } = moment;
  const [base, basePen] = usePen();
  const [live, pen] = usePen();
  const chart = useMemo(
    () =>
      pen && layOutChart(pen, new Sheet(pen.size, centreLongitudeDeg(run.constellation.loops)), run, timeMs),
    [pen, run, roundOf(moment)],
  );
  const { module, failed } = useModule(() => import("./gateway-shapes.ts"), layers.has("areas"));
  const areas = useMemo(
    () => (layers.has("areas") ? module?.gatewayShapes(run, timeMs) : undefined),
    [module, run, layers.has("areas"), roundOf(moment)],
  );

  useDrawing(
    basePen,
    (pen) => {
      if (!chart) return;
      drawBaseLayer(pen, chart.sheet);
      for (const area of areas ?? []) drawGatewayArea(pen, chart.sheet.shapeOf(area));
    },
    [pen, run, areas],
  );
  useDrawing(pen, (pen) => chart && drawLiveLayer(pen, chart, moment));

  function pick({ offsetX: x, offsetY: y }: MouseEvent): void {
    if (!chart || !pen) return;
    const [nearest] = chart.stations
      .map(({ station, point }) => ({ name: station.name, awayPx: Math.hypot(point.x - x, point.y - y) }))
      .filter(({ awayPx }) => awayPx <= SNAP_REM * pen.remPx)
      .sort((a, b) => a.awayPx - b.awayPx);
    const place = nearest?.name ?? chart.sheet.placeAt({ x, y });
    if (place) onPick?.(place);
  }

  return (
    <>
      <div class="layers" role="img" aria-label="World map of the loops, satellites, stations and routes">
        <canvas ref={base} />
        <canvas ref={live} class={onPick && "picking"} onClick={onPick && pick} />
      </div>
      {layers.has("areas") && failed && (
        <p class="note">The gateway areas could not be loaded. Reload the page.</p>
      )}
      {areas?.length === 0 && <p class="note">No two loops have a gateway area.</p>}
    </>
  );
}
