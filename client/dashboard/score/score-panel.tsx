import type { VNode } from "preact";
import type { Score, Verdict } from "../../../shared/protocol/score.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { whyNot } from "../access/permission.ts";
import { Outcome } from "../controls/outcome.tsx";
import { type Column, Table } from "../controls/table.tsx";
import { useRequest } from "../controls/use-request.ts";
import type { Desk } from "../feed/desk.ts";
import { Panel } from "../layout/panel.tsx";
import { StatusText } from "../theme/status-text.tsx";
import { durationText, numberText } from "../wording/quantities.ts";
import type { Status } from "../wording/states.ts";

function download(fileName: string, html: string): void {
  const href = URL.createObjectURL(new Blob([html], { type: "text/html" }));
  Object.assign(document.createElement("a"), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60 * SECOND_MS);
}

function Figures({ score }: { score: Score }): VNode {
  const total = (spansS: number[]): string => {
    const sumS = spansS.reduce((sum, spanS) => sum + spanS, 0);
    return sumS === 0 ? "none" : durationText(sumS * SECOND_MS);
  };
  const { verified, failed } = score.handovers;
  const figures = {
    Dark: total(score.loops.map(({ darkS }) => darkS)),
    Overlap: total(score.loops.map(({ overlapS }) => overlapS)),
    "Outside a loop": total([score.outsideLoopS]),
    "Service outage": total(score.services.map(({ outageS }) => outageS)),
    "Good handovers": `${verified} of ${verified + failed}`,
    "Alarms seen": `${score.alarms.filter(({ acknowledgeS }) => acknowledgeS !== null).length} of ${score.alarms.length}`,
  };
  return (
    <dl class="figures small">
      {Object.entries(figures).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

function overall({ finished, passed }: Score): Status {
  if (finished) return passed ? { tone: "good", text: "PASSED" } : { tone: "alarm", text: "FAILED" };
  return { tone: "plain", text: "Not finished" };
}

export function ScorePanel({ feed, ask, score, error }: Desk & { score?: Score; error?: string }): VNode {
  const { request, refusal, busy } = useRequest(ask);
  const { scenario } = feed.access.value.source;
  const obstacle = whyNot(feed, "debrief");
  const unmet: Status = score?.finished
    ? { tone: "alarm", text: "missed" }
    : { tone: "caution", text: "not met" };
  const columns: Column<Verdict>[] = [
    {
      head: score?.finished ? "Result" : "So far",
      width: 6,
      cell: ({ passed }) => <StatusText {...(passed ? { tone: "good", text: "met" } : unmet)} />,
    },
    { head: "Expectation", wrap: true, cell: ({ text, note }) => (note ? `${text} (${note})` : text) },
    {
      head: "Value",
      width: 6.5,
      number: true,
      cell: ({ value }) => (value === null ? "–" : numberText(value)),
    },
  ];
  const tools = (
    <>
      {scenario && score && <StatusText badge {...overall(score)} />}
      <button
        type="button"
        title={obstacle}
        disabled={busy || obstacle !== undefined}
        onClick={() =>
          request("debrief", {}).then((debrief) => debrief && download(debrief.fileName, debrief.html))
        }
      >
        Download debrief
      </button>
    </>
  );
  return (
    <Panel title={scenario && score ? `Score: ${score.scenario}` : "Score"} area="score" tools={tools}>
      <Outcome status={refusal} />
      {score && <Figures score={score} />}
      {score?.problems.map((text) => (
        <Outcome key={text} status={{ tone: "alarm", text }} />
      ))}
      <Table
        label="Expectations"
        columns={columns}
        rows={score?.expectations ?? []}
        keyOf={({ text }) => text}
        empty={
          error ??
          (score ? "A free run has no expectations. Load a scenario to be scored." : "Asking the server…")
        }
      />
    </Panel>
  );
}
