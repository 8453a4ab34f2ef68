import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { FaultsPanel } from "../faults/faults-panel.tsx";
import type { Desk } from "../feed/desk.ts";
import { useAnswer } from "../feed/use-answer.ts";
import { LoopStrip } from "../loops/loop-strip.tsx";
import { RecordingsPanel } from "../replay/recordings-panel.tsx";
import { ScenariosPanel } from "../scenarios/scenarios-panel.tsx";
import { ScorePanel } from "../score/score-panel.tsx";

const REFRESH_MS = 1000;

/** The only view that asks for the exercise, so nothing about a fault reaches a trainee's page. */
export function InstructView(desk: Desk): VNode {
  const [version, setVersion] = useState(0);
  const { result, error } = useAnswer(desk, "exercise", {}, { version, everyMs: REFRESH_MS });
  return (
    <>
      <LoopStrip {...desk} />
      <ScenariosPanel {...desk} />
      <ScorePanel {...desk} score={result?.score} error={error} />
      <RecordingsPanel {...desk} />
      <FaultsPanel {...desk} faults={result?.faults} onChange={() => setVersion((last) => last + 1)} />
    </>
  );
}
