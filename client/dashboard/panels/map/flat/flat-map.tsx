import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Place } from "../../../../../shared/analysis/ground.ts";
import type { Pen } from "../../../canvas/pen.ts";
import { useDrawing, usePen } from "../../../canvas/use-pen.ts";
import { useModule } from "../../../controls/use-module.ts";
import { placesKeyOf } from "../../../geometry/loop-place.ts";
import { type MapState, repeatIndexOf } from "../../../geometry/map-state.ts";
import { drawBaseLayer } from "./base-layer.ts";
import { drawLiveLayer } from "./live-layer.ts";
import { layOutMap } from "./map-layout.ts";

/** A click this near a station picks the station. */
const SNAP_REM = 0.8;

export interface FlatMapProps {
  readonly mapState: MapState;
  onPick?(place: Place | string): void;
}

export function drawGatewayArea(pen: Pen, shape: Path2D): void {
  pen.fill(shape, "accent", 0.16);
  pen.stroke(shape, { colour: "accent", widthRem: 0.06 }, 0.8);
}

export function FlatMap({ mapState, onPick }: FlatMapProps): VNode {
  const { run, timeMs, layers } = mapState;
  const [base, basePen] = usePen();
  const [live, pen] = usePen();
  const layout = useMemo(() => pen && layOutMap(pen, run, timeMs), [pen, run, placesKeyOf(mapState)]);
  const { module, failed } = useModule(() => import("./gateway-shapes.ts"), layers.has("areas"));
  const areas = useMemo(
    () => (layers.has("areas") ? module?.gatewayShapes(run, timeMs) : undefined),
    [module, run, layers.has("areas"), repeatIndexOf(mapState)],
  );

  useDrawing(
    basePen,
    (pen) => {
      if (!layout) return;
      drawBaseLayer(pen, layout.projection);
      for (const area of areas ?? []) drawGatewayArea(pen, layout.projection.shapeOf(area));
    },
    [pen, run, areas],
  );
  useDrawing(pen, (pen) => layout && drawLiveLayer(pen, layout, mapState));

  function pick({ offsetX: x, offsetY: y }: MouseEvent): void {
    if (!layout || !pen) return;
    const [nearest] = layout.stations
      .map(({ station, point }) => ({ name: station.name, awayPx: Math.hypot(point.x - x, point.y - y) }))
      .filter(({ awayPx }) => awayPx <= SNAP_REM * pen.remPx)
      .sort((a, b) => a.awayPx - b.awayPx);
    const place = nearest?.name ?? layout.projection.placeAt({ x, y });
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
