import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { beamOf } from "../../../../shared/orbit/antenna-beam.ts";
import { observerAt } from "../../../../shared/orbit/look.ts";
import type { Station } from "../../../../shared/protocol/scene.ts";
import { Legend, Swatch } from "../../canvas/legend.tsx";
import { rectangle } from "../../canvas/symbols.ts";
import { useDrawing, usePen } from "../../canvas/use-pen.ts";
import { Choice } from "../../controls/choice.tsx";
import { Panel, type PanelProps } from "../../controls/panel.tsx";
import { placesKeyOf } from "../../geometry/loop-place.ts";
import type { StationSelection } from "../../geometry/station-look.ts";
import { loopPathsOf } from "../../geometry/traces.ts";
import { selectedOf } from "../../state/selection.ts";
import { drawSky } from "./draw-sky.ts";

const legendFor = ({ horizon }: Station): VNode => (
  <Legend satellites>
    <Swatch mark="beam" text="Beam" />
    <Swatch line="arc" text="GSO arc" />
    <Swatch area={(pen) => pen.fill(rectangle(pen.bounds), "land")} text="Too low" />
    {horizon && <Swatch line="footprint" text="Skyline" />}
  </Legend>
);

export function SkyPanel({ store, run, station, chosen }: PanelProps & StationSelection): VNode {
  const { constellation } = run;
  const zoom = selectedOf("sky", ["sky", "loop"]);
  const [canvas, pen] = usePen();
  const runState = { run, board: store.board.value, timeMs: store.timeMs.value };
  const loops = useMemo(() => loopPathsOf(constellation, runState.timeMs), [run, placesKeyOf(runState)]);
  const widthsDeg = useMemo(() => {
    const site = { constellation, observer: observerAt(station) };
    return new Map(loops.map(({ id }) => [id, beamOf(station.antenna, site, id, runState.timeMs).widthDeg]));
  }, [loops, station]);
  const reading = store.readings.value?.adapters.find(
    ({ kind, id }) => kind === "earth-station" && id === station.name,
  );
  const beams = (reading?.antennas ?? [])
    .filter(
      ({ loop, elevationDeg }) =>
        elevationDeg >= 0 &&
        runState.board.antennas.some(
          (antenna) => antenna.station === station.name && antenna.loop === loop && antenna.state !== "idle",
        ),
    )
    .map((antenna) => ({ ...antenna, widthDeg: widthsDeg.get(antenna.loop) ?? 0 }));
  useDrawing(pen, (pen) =>
    drawSky(pen, { station, loops, beams, magnified: zoom === "loop" ? chosen?.loop : undefined }, runState),
  );
  const choices = { sky: "Whole sky", loop: chosen?.loop ?? "Loop" };
  const tools = <Choice label="Zoom" field="sky" value={zoom} choices={choices} />;
  return (
    <Panel title={`Sky over ${station.name}`} area="sky" tools={tools}>
      <div
        class="layers"
        role="img"
        aria-label={`Sky plot of the loops, the satellites, the beams${station.horizon ? ", the skyline" : ""} and the GSO arc`}
      >
        <canvas ref={canvas} />
      </div>
      {legendFor(station)}
    </Panel>
  );
}
