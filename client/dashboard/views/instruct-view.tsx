import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { PanelProps } from "../controls/panel.tsx";
import { FaultsPanel } from "../panels/fault-injection/faults-panel.tsx";
import { LoopStrip } from "../panels/loops/loop-strip.tsx";
import { RecordingsPanel } from "../panels/replay/recordings-panel.tsx";
import { ScenariosPanel } from "../panels/scenario-list/scenarios-panel.tsx";
import { ScorePanel } from "../panels/score/score-panel.tsx";
import { useAnswer } from "../state/use-answer.ts";

const REFRESH_MS = 1000;

/** The only view that asks for the exercise, so nothing about a fault reaches a trainee's page. */
export function InstructView(props: PanelProps): VNode {
  const [version, setVersion] = useState(0);
  const { result, error } = useAnswer(props.store, "exercise", {}, { version, everyMs: REFRESH_MS });
  return (
    <>
      <LoopStrip {...props} />
      <ScenariosPanel {...props} />
      <ScorePanel {...props} score={result?.score} error={error} />
      <RecordingsPanel {...props} />
      <FaultsPanel {...props} faults={result?.faults} onChange={() => setVersion((last) => last + 1)} />
    </>
  );
}
