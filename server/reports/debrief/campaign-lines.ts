import { formatDuration } from "../../input/scenario-files/times.ts";
import type { Campaign } from "../../runs/rehearsal/campaign.ts";
import { tableLines } from "../formats/text-table.ts";
import { evidenceSummary } from "./evidence-text.ts";

/** A campaign's result for people. */
export function* campaignLines(campaign: Campaign): Generator<string> {
  const { scenario, runs, seed, rates, services, loops, passedRuns, worst } = campaign;
  const percent = (share: number): number => share * 100;
  yield `${scenario}: ${runs} runs, seed ${seed}\n\n`;
  yield* tableLines(
    [
      { title: "Fault", cell: ({ fault }) => fault },
      { title: "Targets", cell: ({ targets }) => targets, decimals: 0 },
      { title: "Per day, each", cell: ({ perDay }) => `${perDay}`, decimals: 0 },
      { title: "Mean length", cell: ({ meanS }) => formatDuration(meanS * 1000) },
    ],
    rates,
  );
  yield "\n";
  yield* tableLines(
    [
      { title: "Service", cell: ({ name }) => name },
      { title: "Availability (%)", cell: ({ availability }) => percent(availability), decimals: 4 },
      { title: "95% from", cell: ({ low }) => percent(low), decimals: 4 },
      { title: "to", cell: ({ high }) => percent(high), decimals: 4 },
    ],
    services,
  );
  yield `\nMean dark time: ${loops.map(({ id, darkS }) => `${id} ${darkS} s`).join(", ")}\n`;
  if (loops.some(({ unknownS }) => unknownS > 0))
    yield `Mean unknown time: ${loops.map(({ id, unknownS }) => `${id} ${unknownS} s`).join(", ")}\n`;
  yield `Evidence: ${evidenceSummary(loops)}\n`;
  yield `${passedRuns} of ${runs} runs met the scenario's expectations.\n`;
  const unknown = worst.unknownS > 0 ? `, ${worst.unknownS} s unknown` : "";
  yield `The worst is run ${worst.run}, with ${worst.outageS} s of outage${unknown} and ${worst.darkS} s dark in all.\n`;
}
