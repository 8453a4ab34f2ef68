import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { separationDeg } from "../../../../shared/orbit/antenna-beam.ts";
import { Panel, type PanelProps } from "../../controls/panel.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import { type Column, RowButton, Table } from "../../controls/table.tsx";
import { antennaStatusOf, lookFrom, type StationLook } from "../../geometry/station-look.ts";
import { signedText } from "../../wording/quantities.ts";
import type { Handover } from "./handovers.ts";

interface Step {
  readonly name: string;
  readonly before: StationLook;
  readonly after: StationLook;
}

export function AffectedPanel(props: PanelProps & Omit<Handover, "outcome">): VNode {
  const { store, run, loop, outgoing, incoming, endMs, timeMs } = props;
  const board = store.board.value;
  const steps = useMemo(
    () =>
      run.scene.stations.flatMap((station): Step[] => {
        const before = lookFrom(run, station, outgoing, endMs);
        const after = lookFrom(run, station, incoming, timeMs);
        return before && after && (before.inView || after.inView)
          ? [{ name: station.name, before, after }]
          : [];
      }),
    [run, outgoing, incoming, endMs, timeMs],
  );
  const services = board.routes.filter(({ route }) => "loops" in route && route.loops.includes(loop));
  const predicted = (text: string): VNode => <span class="predicted">{text}</span>;
  const columns: Column<Step>[] = [
    {
      head: "Station",
      cell: ({ name }) => (
        <RowButton text={name} pressed={false} selects={{ view: "stations", station: name, loop }} />
      ),
    },
    {
      head: "Antenna now",
      width: 12.5,
      cell: ({ name }) => <StatusText {...antennaStatusOf(board, name, loop)} />,
    },
    {
      head: "Elevation",
      title: "Of the incoming satellite, at the handover",
      width: 6,
      number: true,
      cell: ({ after }) => predicted(`${after.elevationDeg.toFixed(1)}°`),
    },
    {
      head: "Slew",
      title: "The angle between the two satellites",
      width: 5,
      number: true,
      cell: ({ before, after }) => predicted(`${separationDeg(before, after).toFixed(2)}°`),
    },
    {
      head: "Delay step",
      width: 7,
      number: true,
      cell: ({ before, after }) => predicted(`${signedText(after.delayMs - before.delayMs, 2)} ms`),
    },
    {
      head: "Doppler step",
      title: "Of the downlink",
      width: 8,
      number: true,
      cell: ({ before, after }) => predicted(`${signedText(after.dopplerKHz - before.dopplerKHz, 2)} kHz`),
    },
  ];
  const carried = services.map(({ service }) => service).join(", ") || "none";
  return (
    <Panel
      title="Stations affected"
      area="affected"
      tools={
        <span class="muted clipped" title={carried}>
          Services in {loop}: {carried}
        </span>
      }
    >
      <Table
        label="Stations affected"
        columns={columns}
        rows={steps}
        keyBy="name"
        empty="No station sees this handover."
      />
    </Panel>
  );
}
