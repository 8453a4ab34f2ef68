import type { VNode } from "preact";
import type { RecordedRun } from "../../../../shared/protocol/requests.ts";
import { Button } from "../../controls/button.tsx";
import { confirmed } from "../../controls/confirm.tsx";
import { Panel, type PanelProps } from "../../controls/panel.tsx";
import { Outcome } from "../../controls/status-text.tsx";
import { type Column, Table } from "../../controls/table.tsx";
import { useRequest } from "../../controls/use-request.ts";
import { useAnswer } from "../../state/use-answer.ts";
import { dateTimeText, durationText, instantText, numberText } from "../../wording/quantities.ts";

const REFRESH_MS = 10_000;

export function RecordingsPanel({ store }: PanelProps): VNode {
  const { result, error } = useAnswer(store, "runs", {}, { everyMs: REFRESH_MS });
  const { request, refusal, busy } = useRequest(store);
  const obstacle = store.whyNot("open-replay");

  async function replay(run: string): Promise<void> {
    const question = {
      title: "Replay this run?",
      text: "This ends the present run for everyone who is connected. You can branch from any instant of the replay, its end included.",
      proceed: "Replay",
    };
    if (store.mode.peek() === "replay" || (await confirmed(question))) await request("open-replay", { run });
  }

  const columns: Column<RecordedRun>[] = [
    { head: "Recorded (UTC)", width: 9.4, cell: ({ created }) => dateTimeText(created).slice(0, 16) },
    {
      head: "Run",
      wrap: true,
      cell: ({ id, config, scenario, branchedFrom }) => (
        <>
          {scenario ?? config}
          <span class="muted">
            {branchedFrom && `, branched at ${instantText(branchedFrom.timeMs)}`}
            {id === store.runId.value && " (this run)"}
          </span>
        </>
      ),
    },
    { head: "Lasts", width: 6, number: true, cell: ({ startMs, endMs }) => durationText(endMs - startMs) },
    { head: "Events", width: 4.6, number: true, cell: ({ events }) => numberText(events) },
    {
      head: "Replay",
      width: 5.6,
      number: true,
      cell: ({ id }) => (
        <Button obstacle={obstacle} disabled={busy} onClick={() => replay(id)}>
          Replay
        </Button>
      ),
    },
  ];
  const rows = result?.runs.toSorted((a, b) => b.created.localeCompare(a.created)) ?? [];
  return (
    <Panel title="Recorded runs" area="recordings">
      <Outcome status={refusal} />
      <Table
        label="Recorded runs"
        columns={columns}
        rows={rows}
        keyBy="id"
        empty={error ?? (result ? "The journal is empty." : "Asking the server…")}
      />
    </Panel>
  );
}
