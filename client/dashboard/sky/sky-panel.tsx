import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { beamOf } from "../../../shared/orbit/antenna-beam.ts";
import { observerAt } from "../../../shared/orbit/look.ts";
import type { Station } from "../../../shared/protocol/scene.ts";
import { oneOf } from "../address/address.ts";
import { select, selected } from "../address/selection.ts";
import { Key, Legend, SatelliteKeys } from "../canvas/legend.tsx";
import { rectangle } from "../canvas/symbols.ts";
import { useDrawing, usePen } from "../canvas/use-pen.ts";
import { Choice } from "../controls/choice.tsx";
import type { Desk } from "../feed/desk.ts";
import { Panel } from "../layout/panel.tsx";
import { loopPathsOf } from "../map/geography.ts";
import { layersOf } from "../map/layers.ts";
import { roundOf } from "../map/moment.ts";
import { drawSky } from "./draw-sky.ts";

const LEGEND = (
  <Legend>
    <SatelliteKeys />
    <Key line="loop" text="Loop" />
    <Key mark="beam" text="Beam" />
    <Key line="arc" text="GSO arc" />
    <Key area={(pen) => pen.fill(rectangle(pen.bounds), "land")} text="Too low" />
  </Legend>
);

export function SkyPanel({
  feed,
  run,
  station,
  loop,
}: Desk & { station: Station; loop: string | undefined }): VNode {
  const { constellation } = run;
  const zoom = oneOf(selected("sky"), ["sky", "loop"]);
  const [canvas, pen] = usePen();
  const moment = { run, board: feed.board.value, timeMs: feed.timeMs.value, layers: layersOf("") };
  const loops = useMemo(() => loopPathsOf(constellation, moment.timeMs), [run, roundOf(moment)]);
  const widthsDeg = useMemo(() => {
    const site = { constellation, observer: observerAt(station) };
    return new Map(loops.map(({ id }) => [id, beamOf(station.antenna, site, id, moment.timeMs).widthDeg]));
  }, [loops, station]);
  const reading = feed.readings.value?.adapters.find(
    ({ kind, id }) => kind === "earth-station" && id === station.name,
  );
  const beams = (reading?.antennas ?? [])
    .filter(
      ({ loop, elevationDeg }) =>
        elevationDeg >= 0 &&
        moment.board.antennas.some(
          (antenna) => antenna.station === station.name && antenna.loop === loop && antenna.state !== "idle",
        ),
    )
    .map((antenna) => ({ ...antenna, widthDeg: widthsDeg.get(antenna.loop) ?? 0 }));
  useDrawing(pen, (pen) =>
    drawSky(pen, { station, loops, beams, magnified: zoom === "loop" ? loop : undefined }, moment),
  );
  return (
    <Panel
      title={`Sky over ${station.name}`}
      area="sky"
      tools={
        <Choice
          label="Zoom"
          choices={{ sky: "Whole sky", loop: loop ?? "Loop" }}
          value={zoom}
          onChoose={(sky) => select({ sky })}
        />
      }
    >
      <div
        class="layers"
        role="img"
        aria-label="Sky plot of the loops, the satellites, the beams and the GSO arc"
      >
        <canvas ref={canvas} />
      </div>
      {LEGEND}
    </Panel>
  );
}
