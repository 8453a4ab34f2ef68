import type { Score } from "../../../shared/protocol/score.ts";
import { describeVerdict } from "../../runs/scoring/score.ts";

/** A score for people. `brief` leaves out the expectations that were met. */
export function* scoreLines(score: Score, brief = false): Generator<string> {
  const { scenario, passed, expectations, problems, loops, alarms, handovers } = score;
  const dark = loops
    .filter(({ darkS }) => darkS > 0)
    .map(({ id, darkS }) => `${id} dark ${Number(darkS.toFixed(3))} s`);
  const facts = [
    `handovers ${handovers.verified} of ${handovers.verified + handovers.failed}`,
    `alarms ${alarms.length}`,
    dark.join(", ") || "no dark time",
  ];
  yield `${passed ? "PASS" : "FAIL"}  ${scenario} (${facts.join(", ")})\n`;
  for (const verdict of expectations) {
    if (!verdict.passed || !brief)
      yield `  ${verdict.passed ? "met   " : "MISSED"}  ${describeVerdict(verdict)}\n`;
  }
  for (const problem of problems) yield `  MISSED  ${problem}\n`;
}
