import type { VNode } from "preact";
import type { Readings } from "../../../../shared/protocol/frame.ts";
import type { Route } from "../../../../shared/protocol/route.ts";
import type { Service } from "../../../../shared/protocol/scene.ts";
import { Panel, type PanelProps } from "../../controls/panel.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import { type Column, figureColumn, RowButton, Table } from "../../controls/table.tsx";
import { selected } from "../../state/selection.ts";
import { describeRoute } from "../../wording/describe-route.ts";
import { routeEvidence, withEvidence } from "../../wording/evidence.ts";
import { availabilityText, totalTimeText } from "../../wording/quantities.ts";
import type { Status } from "../../wording/states.ts";

interface Row extends Service {
  readonly status: Status;
  readonly route?: Route;
  readonly reading?: Readings["services"][number];
}

/** A click on the service that is already selected clears the selection. */
function ServiceButton({ name, from, to, mode }: Service): VNode {
  const pressed = selected("service") === name;
  const selects = pressed
    ? { service: undefined, from: undefined, to: undefined }
    : { service: name, from, to, mode };
  return <RowButton text={name} pressed={pressed} selects={selects} />;
}

const COLUMNS: Column<Row>[] = [
  { head: "Service", width: 9, cell: (row) => <ServiceButton {...row} /> },
  { head: "Between", wrap: true, cell: ({ from, to }) => `${from} – ${to}` },
  { head: "Mode", width: 5.6, cell: ({ mode }) => mode },
  { head: "Route", wrap: true, cell: ({ status }) => <StatusText {...status} /> },
  figureColumn(
    { head: "Hops", title: "Space hops: trips up and down", width: 3 },
    ({ route }) => route?.spaceHops,
  ),
  figureColumn(
    { head: "Links", title: "Inter-loop links", width: 3.2 },
    ({ route }) => route?.interLoopLinks,
  ),
  figureColumn(
    { head: "Delay", width: 5.6 },
    ({ route, reading }) => route && (reading?.delayMs ?? route.delayMs),
    (delayMs) => `${delayMs.toFixed(1)} ms`,
  ),
  figureColumn({ head: "Outage", width: 6.4 }, ({ reading }) => reading?.outageS, totalTimeText),
  figureColumn(
    { head: "Availability", width: 6.8 },
    ({ reading }) => reading?.availability,
    availabilityText,
  ),
];

export function ServicesPanel({ store, run }: PanelProps): VNode {
  const rows = run.scene.services.map((service): Row => {
    const route = store.board.value.routes.find((event) => event.service === service.name)?.route;
    const reading = store.readings.value?.services.find(({ name }) => name === service.name);
    if (!route) return { ...service, reading, status: { tone: "unknown", text: "Unknown" } };
    if ("unreachable" in route)
      return { ...service, reading, status: { tone: "alarm", text: `No route: ${route.unreachable}` } };
    const evidence = routeEvidence(store.board.value, route, [service.from, service.to]);
    return {
      ...service,
      reading,
      route,
      status: withEvidence({ tone: "good", text: describeRoute(route) }, evidence),
    };
  });
  return (
    <Panel
      title="Services"
      area="services"
      tools="Outage and availability count from the start, or the last jump"
    >
      <Table
        label="Services"
        columns={COLUMNS}
        rows={rows}
        keyBy="name"
        empty="This config has no services."
      />
    </Panel>
  );
}
