import "./adapters.css";
import type { VNode } from "preact";
import { satelliteEvidence, stationEvidence } from "../../../../shared/protocol/board-evidence.ts";
import type { EventOf } from "../../../../shared/protocol/events.ts";
import { type Evidence, weakest } from "../../../../shared/protocol/evidence.ts";
import { type Readings, SWITCH_ERROR_BUCKETS_MS } from "../../../../shared/protocol/frame.ts";
import type { DeviceKind } from "../../../../shared/protocol/vocabulary.ts";
import { Panel, type PanelProps } from "../../controls/panel.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import { type Column, figureColumn, Table } from "../../controls/table.tsx";
import { EVIDENCE_TONES, withEvidence } from "../../wording/evidence.ts";
import { numberText, rateText, spanText } from "../../wording/quantities.ts";
import { needsAttention, type Status } from "../../wording/states.ts";

interface Row {
  readonly key: string;
  readonly id: string;
  readonly evidence: Evidence;
  readonly adapter?: EventOf<"adapter">;
  readonly reading?: Readings["adapters"][number];
}

function healthOf({ adapter, evidence }: Row): Status {
  if (!adapter) return { tone: "unknown", text: "no adapter" };
  if (!adapter.connected) return { tone: "alarm", text: adapter.reason ?? "not connected" };
  return adapter.fault
    ? { tone: "alarm", text: adapter.fault }
    : withEvidence({ tone: "good", text: "connected" }, evidence);
}

function isHealthy(row: Row): boolean {
  return !needsAttention(healthOf(row).tone);
}

function bucketText(index: number): string {
  const boundMs = SWITCH_ERROR_BUCKETS_MS[index];
  return boundMs === undefined
    ? `> ${spanText(SWITCH_ERROR_BUCKETS_MS.at(-1) ?? 0)}`
    : `≤ ${spanText(boundMs)}`;
}

function Histogram({ counts }: { counts: readonly number[] }): VNode {
  const most = Math.max(...counts);
  const label = counts
    .flatMap((count, index) => (count > 0 ? `${numberText(count)} ${bucketText(index)}` : []))
    .join(", ");
  return (
    <span class="histogram" title={`Switches: ${label}`}>
      <span role="img" aria-label={label}>
        {counts.map((count, index) => (
          <span
            key={bucketText(index)}
            style={{ height: count > 0 ? `${25 + (75 * count) / most}%` : undefined }}
          />
        ))}
      </span>
      {bucketText(counts.findLastIndex((count) => count > 0))}
    </span>
  );
}

function detailOf({ adapter, reading }: Row): string {
  const values = Object.entries(reading?.values ?? {}).map(([name, value]) => `${name} ${numberText(value)}`);
  const rate = reading?.maxRate === undefined ? [] : [`at most ${rateText(reading.maxRate)}`];
  return [adapter?.driver ?? "", ...rate, ...values].join(", ");
}

const COLUMNS: Column<Row>[] = [
  { head: "Device", width: 7.5, wrap: true, cell: ({ id }) => id },
  { head: "Health", wrap: true, cell: (row) => <StatusText {...healthOf(row)} /> },
  {
    head: "Driver",
    width: 6,
    cell: (row) => (
      <span title={detailOf(row)}>{row.adapter?.builtIn ? "built in" : (row.adapter?.driver ?? "–")}</span>
    ),
  },
  figureColumn({ head: "Round trip", width: 5.2 }, ({ reading }) => reading?.roundTripMs, spanText),
  figureColumn(
    { head: "Clock", title: "The uncertainty of its estimate of the server's clock", width: 5 },
    ({ reading }) => reading?.uncertaintyMs,
    (spanMs) => `±${spanText(spanMs)}`,
  ),
  {
    head: "Switch error",
    title: "A histogram from 0.1 ms on the left to over 1 s on the right, and the worst",
    width: 11,
    cell: ({ reading }) =>
      reading?.switchErrors?.some(Boolean) ? <Histogram counts={reading.switchErrors} /> : "–",
  },
];

export function AdaptersPanel({ store, run }: PanelProps): VNode {
  const byDevice = <Item extends { kind: string; id: string }>(items: readonly Item[]): Map<string, Item> =>
    new Map(items.map((item) => [`${item.kind}/${item.id}`, item]));
  const board = store.board.value;
  const adapters = byDevice(board.adapters);
  const readings = byDevice(store.readings.value?.adapters ?? []);
  const rowOf = (kind: DeviceKind, id: string): Row => {
    const key = `${kind}/${id}`;
    const evidence = (kind === "payload" ? satelliteEvidence : stationEvidence)(board, id);
    return { key, id, evidence, adapter: adapters.get(key), reading: readings.get(key) };
  };
  // Unhealthy adapters come first, and then those that are not built in.
  const rank = (row: Row): number => 2 * +isHealthy(row) + +(row.adapter?.builtIn ?? false);
  const rows = [
    ...run.constellation.satellites.map((id) => rowOf("payload", id)),
    ...run.scene.stations.map(({ name }) => rowOf("earth-station", name)),
  ].sort((a, b) => rank(a) - rank(b));
  const healthy = rows.filter(isHealthy).length;
  const simulated = rows.filter(({ evidence }) => evidence === "simulated").length;
  const tone =
    healthy === rows.length ? EVIDENCE_TONES[weakest(rows.map(({ evidence }) => evidence))] : "alarm";
  const summary = (
    <StatusText tone={tone} text={`${healthy} of ${rows.length} healthy, ${simulated} simulated`} />
  );
  return (
    <Panel title="Adapters" area="adapters" tools={summary}>
      <Table label="Adapters" columns={COLUMNS} rows={rows} keyBy="key" />
    </Panel>
  );
}
