// One core's share of a campaign: takes a run's number, and answers with its outcome.
import { parentPort, workerData } from "node:worker_threads";
import { type CampaignRunResult, drawRun } from "./campaign.ts";
import { rehearse } from "./rehearse.ts";

parentPort?.on("message", (run: number) => {
  const { passed, loops, services } = rehearse(drawRun(workerData.scenario, workerData.seed, run)).score;
  parentPort?.postMessage({ passed, loops, services } satisfies CampaignRunResult);
});
