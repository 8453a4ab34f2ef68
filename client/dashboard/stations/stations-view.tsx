import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Station } from "../../../shared/protocol/scene.ts";
import { select, selected } from "../address/selection.ts";
import { ChartsPanel } from "../charts/charts-panel.tsx";
import { type Column, RowButton, Table } from "../controls/table.tsx";
import type { Desk } from "../feed/desk.ts";
import { Panel } from "../layout/panel.tsx";
import { SkyPanel } from "../sky/sky-panel.tsx";
import { StatusText } from "../theme/status-text.tsx";
import { lengthText, placeText } from "../wording/quantities.ts";
import { ANTENNA_STATUSES } from "../wording/states.ts";
import { type LoopSight, loopSightsOf } from "./sight.ts";
import { StationList } from "./station-list.tsx";

const degrees = (angleDeg: number | undefined): string =>
  angleDeg === undefined ? "–" : `${angleDeg.toFixed(2)}°`;

function StationPanels({ station, ...desk }: Desk & { station: Station }): VNode {
  const { feed, run } = desk;
  const sights = loopSightsOf(run, feed.board.value, station, feed.timeMs.value);
  // Chosen once for a station, or the charts would change whenever another loop rose higher.
  const highest = useMemo(() => sights[0]?.loop, [station, sights[0]?.sight === undefined]);
  const chosen =
    sights.find(({ loop }) => loop === selected("loop")) ?? sights.find(({ loop }) => loop === highest);
  const rows = run.constellation.loops
    .flatMap(({ id }) => sights.filter(({ loop }) => loop === id))
    .filter((row) => row === chosen || (row.sight?.elevationDeg ?? -1) >= 0);
  const columns: Column<LoopSight>[] = [
    {
      head: "Loop",
      width: 3.6,
      cell: ({ loop }) => (
        <RowButton text={loop} pressed={loop === chosen?.loop} onClick={() => select({ loop })} />
      ),
    },
    {
      head: "Satellite",
      wrap: true,
      cell: ({ satellite = "none", observed }) =>
        observed ? satellite : <span class="planned">{satellite}</span>,
    },
    { head: "Antenna", width: 7.4, cell: ({ antenna }) => <StatusText {...ANTENNA_STATUSES[antenna]} /> },
    { head: "Azimuth", width: 4.6, number: true, cell: ({ sight }) => degrees(sight?.azimuthDeg) },
    { head: "Elevation", width: 5, number: true, cell: ({ sight }) => degrees(sight?.elevationDeg) },
    {
      head: "Range",
      width: 6.8,
      number: true,
      cell: ({ sight }) => (sight ? lengthText(sight.rangeKm) : "–"),
    },
  ];
  return (
    <>
      <SkyPanel {...desk} station={station} loop={chosen?.loop} />
      <Panel
        title="Loops in view"
        area="sights"
        tools={
          <span class="muted">
            {placeText(station)}, {station.antenna.type} antenna
          </span>
        }
      >
        <Table
          label="Loops above the horizon"
          columns={columns}
          rows={rows}
          keyOf={({ loop }) => loop}
          empty="None."
        />
      </Panel>
      {chosen && <ChartsPanel {...desk} station={station} chosen={chosen} />}
    </>
  );
}

export function StationsView(desk: Desk): VNode {
  const { stations } = desk.run.scene;
  const station = stations.find(({ name }) => name === selected("station")) ?? stations[0];
  if (!station) return <p class="empty whole">This config has no stations.</p>;
  return (
    <>
      <StationList {...desk} chosen={station} />
      <StationPanels {...desk} station={station} />
    </>
  );
}
