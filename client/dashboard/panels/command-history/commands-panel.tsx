import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import type { EventOf } from "../../../../shared/protocol/events.ts";
import { Choice } from "../../controls/choice.tsx";
import { Panel, type PanelProps } from "../../controls/panel.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import { type Column, Table } from "../../controls/table.tsx";
import { trailsWith } from "../../state/recent-activity.ts";
import { selectedOf } from "../../state/selection.ts";
import { describeAction } from "../../wording/describe-action.ts";
import { isNominal, type Witnessed } from "../../wording/describe-event.ts";
import { withEvidence } from "../../wording/evidence.ts";
import { capitalised, dateTimeText, timeOfDayText, timingText } from "../../wording/quantities.ts";
import { type Status, stageStatus } from "../../wording/states.ts";

/** The event log has the rest, and draws only the rows in view. */
const SHOWN = 50;
const HISTORIES = { windows: "Windows", actions: "Operator actions" };

const TIME: Column<{ time: string }> = {
  head: "Time",
  width: 5,
  cell: ({ time }) => (
    <time class="muted" title={dateTimeText(time)}>
      {timeOfDayText(time)}
    </time>
  ),
};

const windowColumns = (toleranceS: number): Column<Witnessed<EventOf<"command">>>[] => [
  TIME,
  { head: "Payload", width: 7.5, wrap: true, cell: ({ satellite }) => satellite },
  { head: "Loop", width: 3.2, cell: ({ loop }) => loop },
  {
    head: "Window",
    width: 10.4,
    cell: ({ start, end }) => (
      <span class="predicted">
        {timeOfDayText(start)} – {timeOfDayText(end)}
      </span>
    ),
  },
  {
    head: "Stage",
    wrap: true,
    cell: ({ stage, reason, switchErrorMs, evidence }) => {
      const { tone, text } = stageStatus(stage);
      const detail = reason ?? (switchErrorMs === undefined ? undefined : timingText(switchErrorMs));
      const status: Status = {
        tone: isNominal(switchErrorMs ?? 0, toleranceS) || tone === "alarm" ? tone : "caution",
        text: detail ? `${text}: ${detail}` : text,
      };
      return <StatusText {...withEvidence(status, evidence)} />;
    },
  },
];

const ACTION_COLUMNS: Column<EventOf<"action">>[] = [
  TIME,
  { head: "By", width: 7.5, cell: ({ by }) => by },
  { head: "Action", width: 13, wrap: true, cell: ({ request }) => capitalised(describeAction(request)) },
  {
    head: "Outcome",
    wrap: true,
    cell: ({ refused, outcome }) => (
      <StatusText tone={refused ? "caution" : "plain"} text={refused ? `Refused: ${outcome}` : outcome} />
    ),
  },
];

export function CommandsPanel({ store, run }: PanelProps): VNode {
  const kind = selectedOf("history", ["windows", "actions"]);
  const onBoard = useComputed(() => store.board.value.commands).value;
  const tools = <Choice label="History of" field="history" value={kind} choices={HISTORIES} />;
  const latest = <Row extends { seq: number }>(rows: readonly Row[]): Row[] =>
    rows.toSorted((a, b) => b.seq - a.seq).slice(0, SHOWN);
  return (
    <Panel title="Command history" area="commands" tools={tools}>
      {kind === "windows" ? (
        <Table
          label="Windows"
          columns={windowColumns(run.scene.switching.toleranceS)}
          rows={latest(trailsWith(store.recent.commands.value, onBoard).flatMap((trail) => trail.slice(-1)))}
          keyBy="seq"
          empty="No window has been sent."
        />
      ) : (
        <Table
          label="Operator actions"
          columns={ACTION_COLUMNS}
          rows={latest(store.recent.actions.value)}
          keyBy="seq"
          empty="No action so far."
        />
      )}
    </Panel>
  );
}
