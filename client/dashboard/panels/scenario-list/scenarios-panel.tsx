import "./scenarios.css";
import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Results } from "../../../../shared/protocol/requests.ts";
import { SECOND_MS } from "../../../../shared/time/units.ts";
import { Button } from "../../controls/button.tsx";
import { confirmed } from "../../controls/confirm.tsx";
import { Panel, type PanelProps } from "../../controls/panel.tsx";
import { Outcome } from "../../controls/status-text.tsx";
import { type Column, Table } from "../../controls/table.tsx";
import { useRequest } from "../../controls/use-request.ts";
import { useAnswer } from "../../state/use-answer.ts";
import { durationText } from "../../wording/quantities.ts";
import { decodeText } from "./decode-text.ts";

type ListedScenario = Results["scenarios"]["scenarios"][number];

/** The server takes no longer text, and would drop the connection at a far longer one. */
const MAX_FILE_BYTES = 200_000;

export function ScenariosPanel({ store }: PanelProps): VNode {
  const { result, error } = useAnswer(store, "scenarios", {});
  const { request, refusal, busy } = useRequest(store);
  const [trainee, setTrainee] = useState(true);
  const [tooLarge, setTooLarge] = useState<string | undefined>(undefined);
  const picker = useRef<HTMLInputElement>(null);
  const obstacle = store.whyNot("load-scenario");

  async function load(name: string, text?: string): Promise<void> {
    setTooLarge(undefined);
    const question = {
      title: `Load ${name}?`,
      text: "This ends the present run for everyone who is connected. The scenario waits, paused, until you start it.",
      proceed: "Load",
    };
    if (await confirmed(question)) await request("load-scenario", { name, text, trainee });
  }

  async function upload(input: HTMLInputElement): Promise<void> {
    const file = input.files?.[0];
    input.value = "";
    if (!file) return;
    if (file.size > MAX_FILE_BYTES)
      setTooLarge(`${file.name} is over 200 kB, which is too large for a scenario.`);
    else
      await load(
        file.name.replace(/\.(ya?ml|json)$/i, "").slice(0, 100),
        decodeText(new Uint8Array(await file.arrayBuffer())),
      );
  }

  const columns: Column<ListedScenario>[] = [
    {
      head: "Scenario",
      wrap: true,
      cell: ({ name, description }) => (
        <>
          <strong>{name}</strong> <span class="muted">{description}</span>
        </>
      ),
    },
    { head: "Config", width: 5.4, cell: ({ config }) => config },
    { head: "Lasts", width: 5.4, number: true, cell: ({ durationS }) => durationText(durationS * SECOND_MS) },
    {
      head: "Load",
      width: 4.8,
      number: true,
      cell: ({ name }) => (
        <Button aria-label={`Load ${name}`} obstacle={obstacle} disabled={busy} onClick={() => load(name)}>
          Load
        </Button>
      ),
    },
  ];
  const tools = (
    <>
      <label title="Leaves out the scenario's own recovery, so that a person has to find it">
        <input
          type="checkbox"
          checked={trainee}
          disabled={busy || obstacle !== undefined}
          onChange={({ currentTarget }) => setTrainee(currentTarget.checked)}
        />
        Leave recovery to a trainee
      </label>
      <Button obstacle={obstacle} disabled={busy} onClick={() => picker.current?.click()}>
        Load a file…
      </Button>
      <input
        ref={picker}
        type="file"
        accept=".yaml,.yml,.json"
        hidden
        onChange={({ currentTarget }) => upload(currentTarget)}
      />
    </>
  );
  return (
    <Panel title="Scenarios" area="scenarios" tools={tools}>
      <Outcome status={tooLarge ? { tone: "caution", text: tooLarge } : refusal} />
      <Table
        label="Scenarios"
        columns={columns}
        rows={result?.scenarios ?? []}
        keyBy="name"
        empty={error ?? (result ? "The server has no scenarios." : "Asking the server…")}
      />
    </Panel>
  );
}
