import { SECOND_MS } from "../../../shared/time/units.ts";
import { ROUNDING_MS } from "./allowances.ts";
import { Violation } from "./violation.ts";
import type { WatchedRun } from "./watched-run.ts";

/** Throws if the score is better than what the transmitters really did. */
export function checkScore({ run, scene, history, hadFaultOnHardware }: WatchedRun, stretched: boolean) {
  const { score } = run;
  const truth = history.totals(scene, Date.parse(score.start), Date.parse(score.end));
  const within = (what: string, leastMs: number, mostMs: number) => {
    if (leastMs <= mostMs + ROUNDING_MS + history.slackMs) return;
    throw new Violation(
      "score better than the truth",
      `${what} is out by ${(leastMs - mostMs) / SECOND_MS} s`,
    );
  };
  for (const [index, { id, leastDarkMs, leastOverlapMs }] of truth.loops.entries()) {
    const { darkS = 0, overlapS = 0, unknownS = 0 } = score.loops[index] ?? {};
    within(`the dark time of ${id}`, leastDarkMs, (darkS + unknownS) * SECOND_MS);
    within(`the overlap in ${id}`, leastOverlapMs, (overlapS + unknownS) * SECOND_MS);
  }
  for (const [index, { metric, of, min = 0, max = Infinity }] of run.scenario?.expectations.entries() ?? []) {
    const verdict = score.expectations[index];
    if (!verdict?.passed) continue;
    const [what, minMs, maxMs] = [`"${verdict.text}" has passed, and`, min * SECOND_MS, max * SECOND_MS];
    if (metric === "outsideLoopS" && !stretched) within(what, truth.leastOutsideMs, maxMs);
    for (const loop of truth.loops.filter(({ id }) => of === undefined || id === of)) {
      if (metric === "overlapS") within(what, loop.leastOverlapMs, maxMs);
      if (metric !== "darkS") continue;
      within(what, loop.leastDarkMs, maxMs);
      within(what, minMs, loop.mostDarkMs);
    }
  }
  if (hadFaultOnHardware && score.problems.length === 0)
    throw new Violation(
      "fault not acted out",
      "real hardware had a device fault, and the score has no problem",
    );
}
