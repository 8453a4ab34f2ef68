import "./map-panel.css";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { Button } from "../../controls/button.tsx";
import { Choice } from "../../controls/choice.tsx";
import { Panel, type PanelProps } from "../../controls/panel.tsx";
import { LAYERS, type Layer, layersOf, toggled } from "../../geometry/layers.ts";
import type { MapState } from "../../geometry/map-state.ts";
import { select, selected, selectedOf } from "../../state/selection.ts";
import { FlatMap, type FlatMapProps } from "./flat/flat-map.tsx";
import { GlobeLoader } from "./globe/globe-loader.tsx";
import { MapLegend } from "./map-legend.tsx";

const EARTHS = { flat: "Flat", fixed: "Globe", inertial: "Inertial" } as const;
type Earth = keyof typeof EARTHS;
const NEXT_EARTH = { flat: "fixed", fixed: "inertial", inertial: "flat" };
const TRACKS = { flat: "Ground track", fixed: "Path over the Earth", inertial: "Orbit" };
/** The others are areas on the ground, which the globe is too small to show. */
const GLOBE_LAYERS: readonly Layer[] = ["routes", "links", "arc"];

type MapProps = PanelProps & Pick<FlatMapProps, "onPick"> & Pick<MapState, "picked">;
type MapCanvasProps = MapProps & { earth: Earth; layers: Set<Layer> };

/** The part that changes with every frame. */
function MapCanvas({ store, earth, onPick, ...shown }: MapCanvasProps): VNode {
  const mapState = {
    ...shown,
    board: store.board.value,
    timeMs: store.timeMs.value,
    service: selected("service"),
  };
  return earth === "flat" ? (
    <FlatMap mapState={mapState} onPick={onPick} />
  ) : (
    <GlobeLoader mapState={mapState} frame={earth} />
  );
}

export function MapPanel(props: MapProps): VNode {
  const earth = selectedOf("earth", ["flat", "fixed", "inertial"]);
  const layers = useMemo(() => layersOf(selected("layers")), [selected("layers")]);
  const offered = earth === "flat" ? (Object.keys(LAYERS) as Layer[]) : GLOBE_LAYERS;
  const tools = (
    <>
      <fieldset class="buttons" aria-label="Layers">
        {offered.map((layer) => (
          <Button
            key={layer}
            title={LAYERS[layer].shows}
            aria-pressed={layers.has(layer)}
            onClick={() => select({ layers: toggled(layers, layer) })}
          >
            {LAYERS[layer].text}
          </Button>
        ))}
      </fieldset>
      <Choice label="Projection" choices={EARTHS} value={earth} field="earth" />
      <Button hidden shortcut="globe" onClick={() => select({ earth: NEXT_EARTH[earth] })} />
    </>
  );
  return (
    <Panel title="Map" area="map" tools={tools}>
      <MapCanvas {...props} earth={earth} layers={layers} />
      <MapLegend layers={offered.filter((layer) => layers.has(layer)).join(",")} track={TRACKS[earth]} />
    </Panel>
  );
}
