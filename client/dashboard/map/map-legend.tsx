import type { VNode } from "preact";
import { Key, Legend, SatelliteKeys } from "../canvas/legend.tsx";
import type { Pen } from "../canvas/pen.ts";
import { rectangle } from "../canvas/symbols.ts";
import { COAT_OPACITY, drawUncovered } from "./coverage.ts";
import { drawGatewayArea } from "./flat-map.tsx";
import { layersOf } from "./layers.ts";

function drawFolds(pen: Pen): void {
  const box = pen.bounds;
  for (const share of [0, 1 / 3, 2 / 3]) {
    pen.fill(rectangle({ ...box, x: share * box.width }), "accent", 2 * COAT_OPACITY);
  }
}

export function MapLegend({ layers: names, track }: { layers: string; track: string }): VNode {
  const layers = layersOf(names);
  return (
    <Legend>
      <SatelliteKeys />
      <Key mark="terminal" text="Station" />
      <Key mark="gateway" text="Gateway" />
      <Key mark="out" text="Down" />
      <Key line="loop" text="Loop" />
      <Key line="track" text={track} />
      {layers.has("routes") && <Key line="hop" text="Hop" />}
      {layers.has("routes") && <Key line="link" text="Link in use" />}
      {layers.has("links") && <Key line="spareLink" text="Link" />}
      {layers.has("links") && <Key line="linkOut" text="Link down or out" />}
      {layers.has("footprints") && <Key line="footprint" text="Footprint" />}
      {layers.has("coverage") && <Key area={drawFolds} text="1, 2, 3… lit loops in view" />}
      {layers.has("coverage") && <Key area={(pen) => drawUncovered(pen, pen.bounds)} text="None" />}
      {layers.has("areas") && (
        <Key area={(pen) => drawGatewayArea(pen, rectangle(pen.bounds))} text="Gateway area" />
      )}
      {layers.has("arc") && <Key line="arc" text="GSO arc" />}
      {layers.has("arc") && track === "Ground track" && <Key line="nearArc" text="Too near it" />}
    </Legend>
  );
}
