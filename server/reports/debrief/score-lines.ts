import type { Score } from "../../../shared/protocol/score.ts";
import { describeVerdict } from "../../runs/scoring/score.ts";
import { evidenceSummary, evidenceText, secondsText } from "./evidence-text.ts";

/** A score for people. `brief` leaves out the expectations that were met, and evidence that is all simulated. */
export function* scoreLines(score: Score, brief = false): Generator<string> {
  const { scenario, passed, expectations, problems, loops, alarms, handovers, unknownS } = score;
  const notLit = loops.flatMap(({ id, darkS, unknownS }) => [
    ...(darkS > 0 ? [`${id} dark ${secondsText(darkS)}`] : []),
    ...(unknownS > 0 ? [`${id} unknown ${secondsText(unknownS)}`] : []),
  ]);
  const facts = [
    `handovers ${handovers.verified} of ${handovers.verified + handovers.failed}`,
    `alarms ${alarms.length}`,
    notLit.join(", ") || "no dark time",
    ...(unknownS > 0 ? [`some device unknown ${secondsText(unknownS)}`] : []),
  ];
  yield `${passed ? "PASS" : "FAIL"}  ${scenario} (${facts.join(", ")})\n`;
  for (const verdict of expectations) {
    if (!verdict.passed || !brief)
      yield `  ${verdict.passed ? "met   " : "MISSED"}  ${describeVerdict(verdict)}\n`;
  }
  for (const problem of problems) yield `  MISSED  ${problem}\n`;
  if (!brief || loops.some((loop) => evidenceText(loop) !== "simulated"))
    yield `  Evidence: ${evidenceSummary(loops)}\n`;
}
