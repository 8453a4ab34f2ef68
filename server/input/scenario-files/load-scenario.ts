import { dirname, parse, resolve } from "node:path";
import type { z } from "zod";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import type { LoadedScene } from "../../../shared/protocol/targets.ts";
import { parseTime } from "../../../shared/time/parse-time.ts";
import { DAY_MS, LATEST_MS, SECOND_MS } from "../../../shared/time/units.ts";
import { loadConfig } from "../configs/load-config.ts";
import { checkPolicy } from "../configs/policy.ts";
import { presetFiles } from "../configs/presets.ts";
import { alarmsIn, targetIn } from "../configs/targets.ts";
import { type Document, readDocument } from "../files/document.ts";
import { readRates } from "./read-rates.ts";
import { readTimeline } from "./read-timeline.ts";
import type { Expectation, ScenarioFile } from "./scenario.ts";
import { type expectationSchema, outlineSchema, SUBJECTS, settingsSchema } from "./scenario-schema.ts";
import { parseDuration } from "./times.ts";

const MAX_DAYS = 3660;
const MAX_TICKS = 400_000_000;

/** So that a scenario which states no expectation still cannot pass by checking nothing. */
const NO_ALARM: Expectation = { metric: "alarms", max: 0 };

function withSettings(document: Document, scene: Scene, settings: Record<string, unknown>): Scene {
  document.part(["settings"], settings).parse(settingsSchema);
  const current = new Map<string, unknown>(Object.entries(scene));
  const merged = Object.entries(settings).map(([key, value]) => {
    const under = current.get(key);
    const isGroup = key !== "handover" && typeof under === "object" && value?.constructor === Object;
    return [key, isGroup ? { ...under, ...value } : value];
  });
  const parsed = settingsSchema.parse(Object.fromEntries(merged));
  return { ...scene, ...Object.fromEntries(Object.entries(parsed).filter(([key]) => key in settings)) };
}

function endOf(document: Document, scene: Scene, startMs: number, duration: string | number): number {
  const durationMs = document.at(["duration"], () => parseDuration(duration));
  const refuse = (cause: string): Error => document.errorAt(["duration"], cause);
  if (durationMs <= 0 || durationMs > MAX_DAYS * DAY_MS || startMs + durationMs > LATEST_MS) {
    throw refuse(`the duration must be above 0 and at most ${MAX_DAYS}d, not ${duration}.`);
  }
  if (durationMs / (scene.tickS * SECOND_MS) > MAX_TICKS) {
    throw refuse(
      `${duration} is more than ${MAX_TICKS} ticks of ${scene.tickS} s. Raise tickS under "settings".`,
    );
  }
  return startMs + durationMs;
}

function expectationOf(
  item: Document,
  given: z.output<typeof expectationSchema>,
  loaded: LoadedScene,
): Expectation {
  const { metric, min, max } = given;
  const subject = SUBJECTS[metric];
  for (const key of ["loop", "service", "alarm"] as const) {
    if (key === subject || given[key] === undefined) continue;
    throw item.errorAt(
      [key],
      `${metric} is not measured by ${key}. ${subject ? `Use "${subject}"` : "Remove it"}.`,
    );
  }
  if (max === undefined && !min)
    throw item.errorAt([], `${metric} needs a max, or a min above 0, or it checks nothing.`);
  if ((min ?? 0) > (max ?? Infinity)) throw item.errorAt(["min"], `min ${min} is above max ${max}.`);
  if (subject === "service" && loaded.scene.services.length === 0) {
    throw item.errorAt(["metric"], `${metric} is measured on services, and the config has none.`);
  }
  const name = subject && given[subject];
  if (!subject || name === undefined) return { metric, min, max };
  const of = item.at([subject], () =>
    subject === "alarm" ? alarmsIn(loaded, name) : targetIn(loaded, [subject], name),
  );
  return { metric, of, min, max };
}

/** Checks a scenario through. `configOf` gives the scene that its `config` names, and a name for it that holds anywhere. */
export function scenarioOf(
  document: Document,
  defaultName: string,
  configOf: (config: string, startMs: number | undefined) => { scene: Scene; config: string },
): ScenarioFile {
  const file = document.parse(outlineSchema);
  const { start } = file;
  const givenMs = start === undefined ? undefined : document.at(["start"], () => parseTime(start));
  const base = document.at(["config"], () => configOf(file.config, givenMs));
  const scene = withSettings(document, base.scene, file.settings ?? {});
  const loaded = { scene, constellation: createConstellation(scene.orbits) };
  document.at(["settings", "handover"], () => checkPolicy(scene.handover, loaded.constellation.dwellS));
  const startMs = givenMs ?? scene.epochMs;
  const span = { startMs, endMs: endOf(document, scene, startMs, file.duration) };
  const stated = (file.expect ?? []).map((item, index) =>
    expectationOf(document.part(["expect", index], item), item, loaded),
  );
  return {
    name: file.name ?? defaultName,
    description: file.description.trim(),
    briefing: file.briefing.trim(),
    scene,
    ...span,
    seed: file.seed,
    steps: readTimeline(document, file.timeline ?? [], { ...loaded, ...span }),
    expectations: stated.length > 0 ? stated : [NO_ALARM],
    rates: readRates(document, file.rates ?? undefined, loaded),
    written: { config: base.config, settings: file.settings ?? undefined },
  };
}

/** Reads a scenario from a YAML or JSON file. */
export function loadScenario(file: string): ScenarioFile {
  return scenarioOf(readDocument(file), parse(file).name, (config, startMs) => ({
    scene: loadConfig(config, dirname(file), { startMs }),
    config: presetFiles().has(config) ? config : resolve(dirname(file), config),
  }));
}
