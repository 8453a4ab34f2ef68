import "./scenarios.css";
import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Results } from "../../../shared/protocol/requests.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { whyNot } from "../access/permission.ts";
import { confirmed } from "../controls/confirm.tsx";
import { Outcome } from "../controls/outcome.tsx";
import { type Column, Table } from "../controls/table.tsx";
import { useRequest } from "../controls/use-request.ts";
import type { Desk } from "../feed/desk.ts";
import { useAnswer } from "../feed/use-answer.ts";
import { Panel } from "../layout/panel.tsx";
import { durationText } from "../wording/quantities.ts";
import { decodeText } from "./decode-text.ts";

type Scenario = Results["scenarios"]["scenarios"][number];

/** The server takes no longer text, and would drop the connection at a far longer one. */
const MAX_FILE_BYTES = 200_000;

export function ScenariosPanel(desk: Desk): VNode {
  const { feed, ask } = desk;
  const { result, error } = useAnswer(desk, "scenarios", {});
  const { request, refusal, busy } = useRequest(ask);
  const [trainee, setTrainee] = useState(true);
  const [tooLarge, setTooLarge] = useState<string | undefined>(undefined);
  const picker = useRef<HTMLInputElement>(null);
  const obstacle = whyNot(feed, "load-scenario");
  const disabled = busy || obstacle !== undefined;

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

  const columns: Column<Scenario>[] = [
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
        <button
          type="button"
          aria-label={`Load ${name}`}
          title={obstacle}
          disabled={disabled}
          onClick={() => load(name)}
        >
          Load
        </button>
      ),
    },
  ];
  const tools = (
    <>
      <label title="Leaves out the scenario's own recovery, so that a person has to find it">
        <input
          type="checkbox"
          checked={trainee}
          disabled={disabled}
          onChange={({ currentTarget }) => setTrainee(currentTarget.checked)}
        />
        Leave recovery to a trainee
      </label>
      <button type="button" title={obstacle} disabled={disabled} onClick={() => picker.current?.click()}>
        Load a file…
      </button>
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
        keyOf={({ name }) => name}
        empty={error ?? (result ? "The server has no scenarios." : "Asking the server…")}
      />
    </Panel>
  );
}
