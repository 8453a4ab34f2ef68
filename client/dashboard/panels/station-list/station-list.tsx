import type { VNode } from "preact";
import type { Board } from "../../../../shared/protocol/board.ts";
import type { Station } from "../../../../shared/protocol/scene.ts";
import { Panel, type PanelProps } from "../../controls/panel.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import { type Column, RowButton, Table } from "../../controls/table.tsx";
import { ANTENNA_STATUSES, type Status } from "../../wording/states.ts";

const WORST_FIRST = ["off-target", "unknown", "no-carrier", "unverified", "acquiring"] as const;

/** What is wrong with a station, or else the loops that it is locked on. */
function stationStatus({ adapters, antennas, rules }: Board, name: string): Status {
  const adapter = adapters.find(({ kind, id }) => kind === "earth-station" && id === name);
  if (!adapter?.connected) return { tone: "unknown", text: "not connected" };
  if (adapter.fault) return { tone: "alarm", text: "fault" };
  if (rules.out.includes(name)) return { tone: "caution", text: "out of service" };
  const loopsIn = (state: string): string =>
    antennas
      .flatMap((antenna) => (antenna.station === name && antenna.state === state ? antenna.loop : []))
      .join(" ");
  const worst = WORST_FIRST.find(loopsIn);
  if (worst)
    return { tone: ANTENNA_STATUSES[worst].tone, text: `${ANTENNA_STATUSES[worst].text}: ${loopsIn(worst)}` };
  return loopsIn("locked")
    ? { tone: "good", text: `on ${loopsIn("locked")}` }
    : { tone: "plain", text: "no loop in view" };
}

export function StationList({ store, run, chosen }: PanelProps & { chosen: Station }): VNode {
  const board = store.board.value;
  const columns: Column<Station>[] = [
    {
      head: "Station",
      cell: ({ name, role }) => (
        <RowButton
          text={role === "gateway" ? `${name} ■` : name}
          pressed={name === chosen.name}
          selects={{ station: name, loop: undefined }}
        />
      ),
    },
    { head: "Antennas", wrap: true, cell: ({ name }) => <StatusText {...stationStatus(board, name)} /> },
  ];
  return (
    <Panel title="Stations" area="stations" tools="■ gateway">
      <Table label="Stations" columns={columns} rows={run.scene.stations} keyBy="name" />
    </Panel>
  );
}
