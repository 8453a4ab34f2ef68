import { InputError } from "../../../shared/errors/input-error.ts";
import { evidenceSchema } from "../../../shared/protocol/evidence.ts";
import type { Score } from "../../../shared/protocol/score.ts";
import { MAX_SEED } from "../../../shared/protocol/version.ts";
import { DAY_MS, SECOND_MS } from "../../../shared/time/units.ts";
import type { ScenarioFile, ScenarioStep } from "../../input/scenario-files/scenario.ts";
import { randomFor } from "../../simulation/kernel/random.ts";
import { estimateAvailability } from "./confidence.ts";

const MAX_FAULTS_PER_RUN = 5000;

type ScoredLoop = Score["loops"][number];

/** What a campaign keeps of each run. */
export type CampaignRunResult = Pick<Score, "passed" | "loops" | "services">;

export interface Campaign {
  readonly scenario: string;
  readonly seed: number;
  readonly runs: number;
  /** Those that met the scenario's expectations. */
  readonly passedRuns: number;
  readonly rates: readonly { fault: string; targets: number; perDay: number; meanS: number }[];
  /** Each time is the mean over the runs. */
  readonly loops: readonly Omit<ScoredLoop, "overlapS">[];
  /** The mean, and its 95% confidence interval. */
  readonly services: readonly { name: string; availability: number; low: number; high: number }[];
  /** The run with the most outage, then the most dark time, and then the most unknown time. Runs count from 1. */
  readonly worst: { run: number; outageS: number; darkS: number; unknownS: number };
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const rounded = (seconds: number): number => Number(seconds.toFixed(3));

export function checkRates({ name, rates, startMs, endMs }: ScenarioFile): void {
  const count =
    (sum(rates.map(({ perDay, targets }) => perDay * targets.length)) * (endMs - startMs)) / DAY_MS;
  if (count <= MAX_FAULTS_PER_RUN) return;
  throw new InputError(
    `${name}: its rates give about ${Math.round(count)} faults in a run, and the limit is ${MAX_FAULTS_PER_RUN}. ` +
      "Use a shorter duration and more runs.",
  );
}

/** One run of a campaign: the scenario, with faults that begin as a Poisson process and last an exponential time. */
export function drawRun(scenario: ScenarioFile, seed: number, run: number): ScenarioFile {
  const { startMs, endMs } = scenario;
  const random = randomFor(seed, `run ${run}`);
  const drawMs = (meanMs: number): number =>
    Math.max(1, Math.round((-meanMs * Math.log1p(-random())) / SECOND_MS)) * SECOND_MS;
  const steps: ScenarioStep[] = [...scenario.steps];
  for (const { fault, targets, perDay, meanMs } of scenario.rates) {
    for (const target of targets) {
      for (let atMs = startMs + drawMs(DAY_MS / perDay); atMs < endMs; atMs += drawMs(DAY_MS / perDay)) {
        steps.push({ atMs, fault: { ...fault, target }, forMs: drawMs(meanMs) });
      }
    }
  }
  return { ...scenario, seed: Math.floor(random() * MAX_SEED), steps: steps.sort((a, b) => a.atMs - b.atMs) };
}

function meanOfLoop(id: string, runs: readonly ScoredLoop[]): Campaign["loops"][number] {
  const mean = (secondsOf: (loop: ScoredLoop) => number): number =>
    rounded(sum(runs.map(secondsOf)) / runs.length);
  const kinds = evidenceSchema.options.filter((kind) => runs.some(({ evidenceS }) => kind in evidenceS));
  return {
    id,
    darkS: mean(({ darkS }) => darkS),
    unknownS: mean(({ unknownS }) => unknownS),
    evidenceS: Object.fromEntries(kinds.map((kind) => [kind, mean(({ evidenceS }) => evidenceS[kind] ?? 0)])),
  };
}

/** `outcomes` are in the order of the runs, so the result does not depend on which core finished first. */
export function summarise(
  scenario: ScenarioFile,
  seed: number,
  outcomes: readonly CampaignRunResult[],
): Campaign {
  const totals = outcomes.map(({ services, loops }, index) => ({
    run: index + 1,
    outageS: rounded(sum(services.map(({ outageS }) => outageS))),
    darkS: rounded(sum(loops.map(({ darkS }) => darkS))),
    unknownS: rounded(sum(loops.map(({ unknownS }) => unknownS))),
  }));
  return {
    scenario: scenario.name,
    seed,
    runs: outcomes.length,
    passedRuns: outcomes.filter(({ passed }) => passed).length,
    rates: scenario.rates.map(({ fault, targets, perDay, meanMs }) => ({
      fault: fault.fault,
      targets: targets.length,
      perDay,
      meanS: meanMs / SECOND_MS,
    })),
    loops: (outcomes[0]?.loops ?? []).map(({ id }, index) =>
      meanOfLoop(
        id,
        outcomes.flatMap(({ loops }) => loops[index] ?? []),
      ),
    ),
    services: scenario.scene.services.map(({ name }, index) => {
      const { mean, low, high } = estimateAvailability(
        outcomes.map(({ services }) => services[index]?.availability ?? 0),
      );
      return { name, availability: mean, low, high };
    }),
    worst: totals.reduce((a, b) =>
      (b.outageS - a.outageS || b.darkS - a.darkS || b.unknownS - a.unknownS) > 0 ? b : a,
    ),
  };
}
