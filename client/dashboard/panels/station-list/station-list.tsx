import type { VNode } from "preact";
import type { Station } from "../../../../shared/protocol/scene.ts";
import { Panel, type PanelProps } from "../../controls/panel.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import { type Column, RowButton, Table } from "../../controls/table.tsx";
import { stationStatuses } from "./station-status.ts";

export function StationList({ store, run, chosen }: PanelProps & { chosen: Station }): VNode {
  const board = store.board.value;
  const columns: Column<Station>[] = [
    {
      head: "Station",
      width: 7.6,
      cell: ({ name, role }) => (
        <RowButton
          text={role === "gateway" ? `${name} ■` : name}
          pressed={name === chosen.name}
          selects={{ station: name, loop: undefined }}
        />
      ),
    },
    {
      head: "State",
      wrap: true,
      cell: ({ name }) =>
        stationStatuses(board, name).map((status) => (
          <p key={status.text}>
            <StatusText {...status} />
          </p>
        )),
    },
  ];
  return (
    <Panel title="Stations" area="stations" tools="■ gateway">
      <Table label="Stations" columns={columns} rows={run.scene.stations} keyBy="name" />
    </Panel>
  );
}
