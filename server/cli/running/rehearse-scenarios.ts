import { InputError } from "../../../shared/errors/input-error.ts";
import { findScenarios } from "../../input/scenario-files/find-scenarios.ts";
import { loadScenario } from "../../input/scenario-files/load-scenario.ts";
import type { ScenarioFile } from "../../input/scenario-files/scenario.ts";
import { scenarioText } from "../../input/scenario-files/write-scenario.ts";
import { campaignLines } from "../../reports/debrief/campaign-lines.ts";
import { debriefOf } from "../../reports/debrief/debrief.ts";
import { junitOf } from "../../reports/debrief/junit.ts";
import { scoreLines } from "../../reports/debrief/score-lines.ts";
import { type Campaign, drawRun } from "../../runs/rehearsal/campaign.ts";
import { type Rehearsed, rehearse } from "../../runs/rehearsal/rehearse.ts";
import { runCampaign } from "../../runs/rehearsal/run-campaign.ts";
import { EXIT_NEGATIVE } from "../terminal/exit-codes.ts";
import { print } from "../terminal/output.ts";
import { progressBar } from "../terminal/progress.ts";
import { saveFile } from "../terminal/write-file.ts";

interface RehearseFlags {
  json?: boolean;
  junit?: string;
  debrief?: string;
  data?: string;
  seed?: number;
  runs?: number;
  saveWorst?: string;
}

async function rehearseAll(scenarios: readonly ScenarioFile[], flags: RehearseFlags): Promise<object[]> {
  const opened =
    flags.data === undefined
      ? undefined
      : (await import("../../runs/journal/open-journal.ts")).openJournal(flags.data, "");
  if (opened?.failure !== undefined)
    throw new InputError(`--data: no journal can be written in ${opened.folder}: ${opened.failure}`);
  const runs: Rehearsed[] = [];
  for (const scenario of scenarios) {
    const progress = progressBar(`${scenario.name} (${runs.length + 1} of ${scenarios.length})`);
    const run = rehearse(scenario, { journal: opened?.journal, onProgress: progress.update });
    progress.done();
    runs.push(run);
    if (!flags.json) await print(scoreLines(run.score, scenarios.length > 1));
  }
  opened?.journal.close();
  const scores = runs.map(({ score }) => score);
  const failed = scores.filter(({ passed }) => !passed).length;
  if (flags.junit !== undefined) saveFile(flags.junit, junitOf(scores));
  if (flags.debrief !== undefined) saveFile(flags.debrief, debriefOf(runs));
  if (!flags.json && scores.length > 1)
    await print([`\n${scores.length - failed} passed, ${failed} failed\n`]);
  if (failed > 0) process.exitCode = EXIT_NEGATIVE;
  return scores;
}

async function campaignAll(
  scenarios: readonly ScenarioFile[],
  runs: number,
  { json, saveWorst }: RehearseFlags,
): Promise<object[]> {
  const campaigns: Campaign[] = [];
  for (const scenario of scenarios) {
    const progress = progressBar(scenario.name);
    const campaign = await runCampaign(scenario, runs, progress.update);
    progress.done();
    campaigns.push(campaign);
    if (!json) await print(campaignLines(campaign));
    if (saveWorst === undefined) continue;
    const { run } = campaign.worst;
    const description = `Run ${run} of a campaign on ${scenario.name} with seed ${scenario.seed}.`;
    saveFile(saveWorst, scenarioText({ ...drawRun(scenario, scenario.seed, run), description }, saveWorst));
    if (!json) await print([`It is saved as ${saveWorst}.\n`]);
  }
  return campaigns;
}

/** `loopkeeper rehearse`. Every scenario is checked before any is run. */
export async function rehearseScenarios(given: readonly string[], flags: RehearseFlags): Promise<void> {
  const scenarios = given
    .flatMap(findScenarios)
    .map(loadScenario)
    .map((scenario) => ({ ...scenario, seed: flags.seed ?? scenario.seed }));
  if (flags.saveWorst !== undefined && (flags.runs === undefined || scenarios.length > 1)) {
    throw new InputError("--save-worst needs --runs, and one scenario.");
  }
  const results =
    flags.runs === undefined
      ? await rehearseAll(scenarios, flags)
      : await campaignAll(scenarios, flags.runs, flags);
  if (flags.json)
    await print([JSON.stringify(results.length === 1 ? results[0] : results, undefined, 2), "\n"]);
}
