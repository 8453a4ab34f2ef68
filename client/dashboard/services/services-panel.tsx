import type { VNode } from "preact";
import type { Readings } from "../../../shared/protocol/frame.ts";
import type { Route } from "../../../shared/protocol/route.ts";
import type { Service } from "../../../shared/protocol/scene.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { select, selected } from "../address/selection.ts";
import { type Column, RowButton, Table } from "../controls/table.tsx";
import type { Desk } from "../feed/desk.ts";
import { Panel } from "../layout/panel.tsx";
import { StatusText } from "../theme/status-text.tsx";
import { describeRoute } from "../wording/describe-route.ts";
import { availabilityText, durationText } from "../wording/quantities.ts";
import type { Status } from "../wording/states.ts";

interface Row extends Service {
  readonly status: Status;
  readonly route?: Route;
  readonly reading?: Readings["services"][number];
}

function choose({ name, from, to, mode }: Service): void {
  const again = selected("service") === name;
  select(again ? { service: undefined, from: undefined, to: undefined } : { service: name, from, to, mode });
}

const COLUMNS: Column<Row>[] = [
  {
    head: "Service",
    width: 9,
    cell: (row) => (
      <RowButton text={row.name} pressed={selected("service") === row.name} onClick={() => choose(row)} />
    ),
  },
  { head: "Between", wrap: true, cell: ({ from, to }) => `${from} – ${to}` },
  { head: "Mode", width: 5.6, cell: ({ mode }) => mode },
  { head: "Route", wrap: true, cell: ({ status }) => <StatusText {...status} /> },
  {
    head: "Hops",
    title: "Space hops: trips up and down",
    width: 3,
    number: true,
    cell: ({ route }) => route?.spaceHops ?? "–",
  },
  {
    head: "Links",
    title: "Inter-loop links",
    width: 3.2,
    number: true,
    cell: ({ route }) => route?.interLoopLinks ?? "–",
  },
  {
    head: "Delay",
    width: 5.6,
    number: true,
    cell: ({ route, reading }) => (route ? `${(reading?.delayMs ?? route.delayMs).toFixed(1)} ms` : "–"),
  },
  {
    head: "Outage",
    width: 6.4,
    number: true,
    cell: ({ reading }) =>
      reading?.outageS === undefined
        ? "–"
        : reading.outageS === 0
          ? "none"
          : durationText(reading.outageS * SECOND_MS),
  },
  {
    head: "Availability",
    width: 6.8,
    number: true,
    cell: ({ reading }) =>
      reading?.availability === undefined ? "–" : availabilityText(reading.availability),
  },
];

export function ServicesPanel({ feed, run }: Desk): VNode {
  selected("service");
  const rows = run.scene.services.map((service): Row => {
    const route = feed.board.value.routes.find((event) => event.service === service.name)?.route;
    const reading = feed.readings.value?.services.find(({ name }) => name === service.name);
    if (!route) return { ...service, reading, status: { tone: "unknown", text: "Unknown" } };
    if ("unreachable" in route)
      return { ...service, reading, status: { tone: "alarm", text: `No route: ${route.unreachable}` } };
    return { ...service, reading, route, status: { tone: "good", text: describeRoute(route) } };
  });
  return (
    <Panel
      title="Services"
      area="services"
      tools={<span class="muted">Outage and availability count from the start, or the last jump</span>}
    >
      <Table
        label="Services"
        columns={COLUMNS}
        rows={rows}
        keyOf={({ name }) => name}
        empty="This config has no services."
      />
    </Panel>
  );
}
