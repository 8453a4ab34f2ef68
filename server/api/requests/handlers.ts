import { SECOND_MS } from "../../../shared/time/units.ts";
import { debriefOf } from "../../reports/debrief/debrief.ts";
import type { LiveRun } from "../../runs/live/live-run.ts";
import type { Handlers } from "./request-router.ts";

export function debriefOfRun({ journal, tally, score }: LiveRun): string {
  return debriefOf([{ scenario: journal.record.scenario ?? { description: "" }, tally, score }]);
}

/** What operators and instructors can ask of a live run. */
export function runRequests(run: LiveRun): Handlers {
  return {
    clock: (request) => run.clock(request),
    action: async (action, { by }) => ({
      done: await run.perform(({ operator }) => operator.act(action, by)),
    }),
    preview: (action, { by }) => run.engine.operator.preview(action, by),
    "inject-fault": (fault, { by, forS }) =>
      run.perform(({ faults }) =>
        faults.inject(fault, by, forS === undefined ? undefined : Math.round(forS * SECOND_MS)),
      ),
    "clear-fault": ({ id }) => run.perform(({ faults }) => faults.clear(id)),
    exercise: () => ({ faults: [...run.tally.faults.values()], score: run.score }),
    debrief: () => ({
      fileName: `debrief-${run.score.scenario.replace(/[^\p{L}\p{N}]+/gu, "-")}.html`,
      html: debriefOfRun(run),
    }),
  };
}
