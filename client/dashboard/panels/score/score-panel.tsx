import type { VNode } from "preact";
import type { Score, Verdict } from "../../../../shared/protocol/score.ts";
import { SECOND_MS } from "../../../../shared/time/units.ts";
import { Button } from "../../controls/button.tsx";
import { Figures } from "../../controls/figures.tsx";
import { Panel, type PanelProps } from "../../controls/panel.tsx";
import { Outcome, StatusText } from "../../controls/status-text.tsx";
import { type Column, figureColumn, Table } from "../../controls/table.tsx";
import { useRequest } from "../../controls/use-request.ts";
import { totalTimeText } from "../../wording/quantities.ts";
import type { Status } from "../../wording/states.ts";
import { describeScoreEvidence } from "./score-evidence.ts";

function download(fileName: string, html: string): void {
  const href = URL.createObjectURL(new Blob([html], { type: "text/html" }));
  Object.assign(document.createElement("a"), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60 * SECOND_MS);
}

function ScoreFigures({ score }: { score: Score }): VNode {
  const total = (spansS: number[]): string => totalTimeText(spansS.reduce((sum, spanS) => sum + spanS, 0));
  const { verified, failed } = score.handovers;
  const figures = {
    Dark: total(score.loops.map(({ darkS }) => darkS)),
    Unknown: total(score.loops.map(({ unknownS }) => unknownS)),
    Overlap: total(score.loops.map(({ overlapS }) => overlapS)),
    "Outside a loop": total([score.outsideLoopS]),
    "Service outage": total(score.services.map(({ outageS }) => outageS)),
    "Good handovers": `${verified} of ${verified + failed}`,
    "Alarms seen": `${score.alarms.filter(({ acknowledgeS }) => acknowledgeS !== null).length} of ${score.alarms.length}`,
  };
  return <Figures small figures={Object.entries(figures)} />;
}

function overall({ finished, passed }: Score): Status {
  if (finished) return passed ? { tone: "good", text: "PASSED" } : { tone: "alarm", text: "FAILED" };
  return { tone: "plain", text: "Not finished" };
}

export function ScorePanel({ store, score, error }: PanelProps & { score?: Score; error?: string }): VNode {
  const { request, refusal, busy } = useRequest(store);
  const { scenario } = store.access.value.source;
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
    figureColumn({ head: "Value", width: 6.5 }, ({ value }) => value),
  ];
  const tools = (
    <>
      {scenario && score && <StatusText badge {...overall(score)} />}
      <Button
        obstacle={store.whyNot("debrief")}
        disabled={busy}
        onClick={() =>
          request("debrief", {}).then((debrief) => debrief && download(debrief.fileName, debrief.html))
        }
      >
        Download debrief
      </Button>
    </>
  );
  return (
    <Panel title={scenario && score ? `Score: ${score.scenario}` : "Score"} area="score" tools={tools}>
      <Outcome status={refusal} />
      {score && <ScoreFigures score={score} />}
      {score && <p class="note evidence">{describeScoreEvidence(score)}</p>}
      {score?.problems.map((text) => (
        <Outcome key={text} status={{ tone: "alarm", text }} />
      ))}
      <Table
        label="Expectations"
        columns={columns}
        rows={score?.expectations ?? []}
        keyBy="text"
        empty={
          error ??
          (score ? "A free run has no expectations. Load a scenario to be scored." : "Asking the server…")
        }
      />
    </Panel>
  );
}
