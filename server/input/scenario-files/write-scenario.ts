import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { Document, isMap, visit } from "yaml";
import { isoTime } from "../../../shared/time/units.ts";
import type { ScenarioFile, ScenarioStep } from "./scenario.ts";
import { SUBJECTS } from "./scenario-schema.ts";
import { formatDuration } from "./times.ts";

function formatStep(step: ScenarioStep, startMs: number): object {
  const at = formatDuration(step.atMs - startMs);
  if ("action" in step) return { at, ...step.action, by: step.by, refused: step.refused || undefined };
  return { at, ...step.fault, for: step.forMs === undefined ? undefined : formatDuration(step.forMs) };
}

/** YAML that runs exactly as `scenario` does, when it is saved as `file`. */
export function scenarioText(scenario: ScenarioFile, file: string): string {
  const { description, startMs, endMs, seed, written } = scenario;
  const path = relative(dirname(resolve(file)), written.config).replaceAll(sep, "/");
  const document = new Document({
    description,
    config: isAbsolute(written.config) ? path.replace(/^(?!\.\.\/|\w:)/, "./") : written.config,
    settings: written.settings,
    start: isoTime(startMs),
    duration: formatDuration(endMs - startMs),
    seed,
    timeline: scenario.steps.map((step) => formatStep(step, startMs)),
    expect: scenario.expectations.map(({ metric, of, min, max }) => ({
      metric,
      [SUBJECTS[metric] ?? "of"]: of,
      min,
      max,
    })),
  });
  visit(document, {
    Seq: (_, list) => {
      for (const item of list.items) if (isMap(item)) item.flow = true;
    },
  });
  return document.toString({ lineWidth: 0 });
}
