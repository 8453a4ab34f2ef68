import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { ScenarioFile } from "../../input/scenario-files/scenario.ts";
import { type Campaign, type CampaignRunResult, checkRates, summarise } from "./campaign.ts";

/** Runs a campaign on every core. */
export async function runCampaign(
  scenario: ScenarioFile,
  runs: number,
  onProgress: (share: number) => void,
): Promise<Campaign> {
  checkRates(scenario);
  const { seed } = scenario;
  const outcomes: CampaignRunResult[] = [];
  let [started, finished] = [0, 0];
  async function work(): Promise<void> {
    const worker = new Worker(new URL("campaign-worker.js", import.meta.url), {
      workerData: { scenario, seed },
    });
    try {
      while (started < runs) {
        const run = ++started;
        worker.postMessage(run);
        const [outcome] = await once(worker, "message");
        outcomes[run - 1] = outcome;
        onProgress(++finished / runs);
      }
    } finally {
      await worker.terminate();
    }
  }
  await Promise.all(Array.from({ length: Math.min(runs, availableParallelism()) }, work));
  return summarise(scenario, seed, outcomes);
}
