import type { VNode } from "preact";
import { Panel } from "../../controls/panel.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import { type Column, figureColumn, RowButton, Table } from "../../controls/table.tsx";
import type { LoopInView, StationSelection } from "../../geometry/station-look.ts";
import { lengthText, placeText } from "../../wording/quantities.ts";

type LoopsInViewProps = StationSelection & { rows: LoopInView[] };

const degrees = (angleDeg: number): string => `${angleDeg.toFixed(2)}°`;

export function LoopsInViewPanel({ station, chosen, rows }: LoopsInViewProps): VNode {
  const columns: Column<LoopInView>[] = [
    {
      head: "Loop",
      width: 3.6,
      cell: ({ loop }) => <RowButton text={loop} pressed={loop === chosen?.loop} selects={{ loop }} />,
    },
    {
      head: "Satellite",
      wrap: true,
      cell: ({ satellite = "none", observed, look }) => (
        <>
          {observed ? satellite : <span class="planned">{satellite}</span>}
          {look?.isHidden && <span class="muted">, behind the skyline</span>}
        </>
      ),
    },
    { head: "Antenna", width: 7.4, wrap: true, cell: ({ antenna }) => <StatusText {...antenna} /> },
    figureColumn({ head: "Azimuth", width: 4.6 }, ({ look }) => look?.azimuthDeg, degrees),
    figureColumn({ head: "Elevation", width: 5 }, ({ look }) => look?.elevationDeg, degrees),
    figureColumn({ head: "Range", width: 6.8 }, ({ look }) => look?.rangeKm, lengthText),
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
