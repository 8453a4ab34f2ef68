import { InputError } from "../../../shared/errors/input-error.ts";
import { applyEvent, EMPTY_BOARD } from "../../../shared/protocol/board.ts";
import type { RunEvent } from "../../../shared/protocol/events.ts";
import { findScenarios } from "../../input/scenario-files/find-scenarios.ts";
import { loadScenario } from "../../input/scenario-files/load-scenario.ts";
import type { ScenarioFile } from "../../input/scenario-files/scenario.ts";
import { spellDuration } from "../../input/scenario-files/times.ts";
import { scenarioText } from "../../input/scenario-files/write-scenario.ts";
import { debriefOf } from "../../reports/debrief/debrief.ts";
import { junitOf } from "../../reports/debrief/junit.ts";
import { scoreLines } from "../../reports/debrief/score-lines.ts";
import { tableLines } from "../../reports/formats/text-table.ts";
import type { Journal } from "../../runs/journal/journal.ts";
import { newRunOf } from "../../runs/journal/pick-run.ts";
import { attachBuiltIns } from "../../runs/rehearsal/built-in-adapters.ts";
import type { Campaign } from "../../runs/rehearsal/campaign.ts";
import { drawRun } from "../../runs/rehearsal/campaign.ts";
import { type Rehearsed, rehearse } from "../../runs/rehearsal/rehearse.ts";
import { runCampaign } from "../../runs/rehearsal/run-campaign.ts";
import type { Note } from "../../simulation/kernel/notes.ts";
import { EXIT_NEGATIVE } from "../terminal/exit-codes.ts";
import { print } from "../terminal/output.ts";
import { progressBar } from "../terminal/progress.ts";
import { saveFile } from "../terminal/save-file.ts";

export interface RehearseFlags {
  json?: boolean;
  junit?: string;
  debrief?: string;
  data?: string;
  seed?: number;
  runs?: number;
  saveWorst?: string;
}

/** Runs a scenario, and records it as `serve` would have. */
function rehearseInto(
  journal: Journal,
  scenario: ScenarioFile,
  onProgress: (share: number) => void,
): Rehearsed {
  const run = journal.create(newRunOf(scenario, false));
  const [events, notes]: [RunEvent[], Note[]] = [[], []];
  let board = EMPTY_BOARD;
  return rehearse(
    scenario,
    (engine) => {
      engine.log.events$.subscribe((event) => events.push(event));
      engine.log.notes$.subscribe((note) => notes.push(note));
      engine.log.emit({ type: "clock", change: "start", rate: 1, paused: false, locked: false });
      attachBuiltIns(engine);
    },
    (share, timeMs) => {
      board = events.reduce(applyEvent, board);
      run.append({ events: events.splice(0), notes: notes.splice(0), board, timeMs });
      onProgress(share);
    },
  );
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
    const run = opened
      ? rehearseInto(opened.journal, scenario, progress.update)
      : rehearse(scenario, attachBuiltIns, progress.update);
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

function* campaignLines({
  scenario,
  runs,
  seed,
  rates,
  services,
  loops,
  passedRuns,
  worst,
}: Campaign): Generator<string> {
  const percent = (share: number): number => share * 100;
  yield `${scenario}: ${runs} runs, seed ${seed}\n\n`;
  yield* tableLines(
    [
      { title: "Fault", cell: ({ fault }) => fault },
      { title: "Targets", cell: ({ targets }) => targets, decimals: 0 },
      { title: "Per day, each", cell: ({ perDay }) => `${perDay}`, decimals: 0 },
      { title: "Mean length", cell: ({ meanS }) => spellDuration(meanS * 1000) },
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
  yield `${passedRuns} of ${runs} runs met the scenario's expectations.\n`;
  yield `The worst is run ${worst.run}, with ${worst.outageS} s of outage and ${worst.darkS} s dark in all.\n`;
}

async function campaignAll(
  scenarios: readonly ScenarioFile[],
  runs: number,
  { json, saveWorst }: RehearseFlags,
): Promise<object[]> {
  const campaigns: Campaign[] = [];
  for (const scenario of scenarios) {
    const campaign = await runCampaign(scenario, runs);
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
