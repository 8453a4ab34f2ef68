import type { VNode } from "preact";
import { Legend, Swatch } from "../../canvas/legend.tsx";
import type { Pen } from "../../canvas/pen.ts";
import { rectangle } from "../../canvas/symbols.ts";
import { layersOf } from "../../geometry/layers.ts";
import { drawUncovered, FOOTPRINT_OPACITY } from "./flat/coverage.ts";
import { drawGatewayArea } from "./flat/flat-map.tsx";

function drawFolds(pen: Pen): void {
  const box = pen.bounds;
  for (const share of [0, 1 / 3, 2 / 3]) {
    pen.fill(rectangle({ ...box, x: share * box.width }), "accent", 2 * FOOTPRINT_OPACITY);
  }
}

export function MapLegend({ layers: names, track }: { layers: string; track: string }): VNode {
  const layers = layersOf(names);
  return (
    <Legend satellites>
      <Swatch mark="terminal" text="Station" />
      <Swatch mark="gateway" text="Gateway" />
      <Swatch mark="out" text="Down" />
      <Swatch line="track" text={track} />
      {layers.has("routes") && <Swatch line="hop" text="Hop" />}
      {layers.has("routes") && <Swatch line="link" text="Link in use" />}
      {layers.has("links") && <Swatch line="spareLink" text="Link" />}
      {layers.has("links") && <Swatch line="linkOut" text="Link down or out" />}
      {layers.has("footprints") && <Swatch line="footprint" text="Footprint" />}
      {layers.has("coverage") && <Swatch area={drawFolds} text="1, 2, 3… lit loops in view" />}
      {layers.has("coverage") && <Swatch area={(pen) => drawUncovered(pen, pen.bounds)} text="None" />}
      {layers.has("areas") && (
        <Swatch area={(pen) => drawGatewayArea(pen, rectangle(pen.bounds))} text="Gateway area" />
      )}
      {layers.has("arc") && <Swatch line="arc" text="GSO arc" />}
      {layers.has("arc") && track === "Ground track" && <Swatch line="nearArc" text="Too near it" />}
    </Legend>
  );
}
