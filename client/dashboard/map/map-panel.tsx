import "./map-panel.css";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { oneOf } from "../address/address.ts";
import { select, selected } from "../address/selection.ts";
import { Choice } from "../controls/choice.tsx";
import type { Desk } from "../feed/desk.ts";
import { GlobeLoader } from "../globe/globe-loader.tsx";
import { shortcut } from "../keyboard/shortcuts.ts";
import { Panel } from "../layout/panel.tsx";
import { FlatMap, type FlatMapProps } from "./flat-map.tsx";
import { LAYERS, type Layer, layersOf, toggled } from "./layers.ts";
import { MapLegend } from "./map-legend.tsx";
import type { Picked } from "./moment.ts";

const EARTHS = { flat: "Flat", fixed: "Globe", inertial: "Inertial" } as const;
type Earth = keyof typeof EARTHS;
const NEXT_EARTH: Record<Earth, Earth> = { flat: "fixed", fixed: "inertial", inertial: "flat" };
const TRACKS: Record<Earth, string> = {
  flat: "Ground track",
  fixed: "Path over the Earth",
  inertial: "Orbit",
};
/** The others are areas on the ground, which the globe is too small to show. */
const GLOBE_LAYERS: readonly Layer[] = ["routes", "links", "arc"];

interface MapProps extends Desk, Pick<FlatMapProps, "onPick"> {
  readonly picked?: Picked;
}

/** The part that changes with every frame. */
function Picture({
  feed,
  run,
  picked,
  onPick,
  earth,
  layers,
}: MapProps & { earth: Earth; layers: Set<Layer> }): VNode {
  const moment = {
    run,
    layers,
    picked,
    board: feed.board.value,
    timeMs: feed.timeMs.value,
    service: selected("service"),
  };
  return earth === "flat" ? (
    <FlatMap moment={moment} onPick={onPick} />
  ) : (
    <GlobeLoader moment={moment} frame={earth} />
  );
}

export function MapPanel(props: MapProps): VNode {
  const earth = oneOf(selected("earth"), ["flat", "fixed", "inertial"]);
  const layers = useMemo(() => layersOf(selected("layers")), [selected("layers")]);
  const offered = earth === "flat" ? (Object.keys(LAYERS) as Layer[]) : GLOBE_LAYERS;
  const tools = (
    <>
      <fieldset class="buttons" aria-label="Layers">
        {offered.map((layer) => (
          <button
            key={layer}
            type="button"
            title={LAYERS[layer].shows}
            aria-pressed={layers.has(layer)}
            onClick={() => select({ layers: toggled(layers, layer) })}
          >
            {LAYERS[layer].text}
          </button>
        ))}
      </fieldset>
      <Choice
        label="Projection"
        choices={EARTHS}
        value={earth}
        onChoose={(next) => select({ earth: next })}
      />
      <button
        type="button"
        hidden
        {...shortcut("globe")}
        onClick={() => select({ earth: NEXT_EARTH[earth] })}
      />
    </>
  );
  return (
    <Panel title="Map" area="map" tools={tools}>
      <Picture {...props} earth={earth} layers={layers} />
      <MapLegend layers={offered.filter((layer) => layers.has(layer)).join(",")} track={TRACKS[earth]} />
    </Panel>
  );
}
