import type { VNode } from "preact";
import type { Station } from "../../../../shared/protocol/scene.ts";
import { Panel } from "../../controls/panel.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import { type Column, RowButton, Table } from "../../controls/table.tsx";
import type { LoopInView } from "../../geometry/station-look.ts";
import { lengthText, orDash, placeText } from "../../wording/quantities.ts";
import { ANTENNA_STATUSES } from "../../wording/states.ts";

const degrees = (angleDeg: number): string => `${angleDeg.toFixed(2)}°`;

export function LoopsInViewPanel(props: {
  station: Station;
  rows: LoopInView[];
  chosen?: LoopInView;
}): VNode {
  const { station, rows, chosen } = props;
  const columns: Column<LoopInView>[] = [
    {
      head: "Loop",
      width: 3.6,
      cell: ({ loop }) => <RowButton text={loop} pressed={loop === chosen?.loop} selects={{ loop }} />,
    },
    {
      head: "Satellite",
      wrap: true,
      cell: ({ satellite = "none", observed }) =>
        observed ? satellite : <span class="planned">{satellite}</span>,
    },
    { head: "Antenna", width: 7.4, cell: ({ antenna }) => <StatusText {...ANTENNA_STATUSES[antenna]} /> },
    { head: "Azimuth", width: 4.6, number: true, cell: ({ look }) => orDash(look?.azimuthDeg, degrees) },
    { head: "Elevation", width: 5, number: true, cell: ({ look }) => orDash(look?.elevationDeg, degrees) },
    { head: "Range", width: 6.8, number: true, cell: ({ look }) => orDash(look?.rangeKm, lengthText) },
  ];
  return (
    <Panel
      title="Loops in view"
      area="sights"
      tools={`${placeText(station)}, ${station.antenna.type} antenna`}
    >
      <Table label="Loops above the horizon" columns={columns} rows={rows} keyBy="loop" empty="None." />
    </Panel>
  );
}
