import { InputError } from "../../../shared/errors/input-error.ts";
import { unknownName } from "../../../shared/errors/nearest.ts";
import type { Results } from "../../../shared/protocol/requests.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { loadConfig } from "../configs/load-config.ts";
import { presetFiles } from "../configs/presets.ts";
import { Document, readDocument } from "../files/document.ts";
import { parseYaml } from "../files/parse-yaml.ts";
import { shippedScenarios } from "./find-scenarios.ts";
import { loadScenario, scenarioOf } from "./load-scenario.ts";
import type { ScenarioFile } from "./scenario.ts";
import { outlineSchema } from "./scenario-schema.ts";
import { parseDuration } from "./times.ts";

export function listShipped(): Results["scenarios"]["scenarios"] {
  return [...shippedScenarios()].map(([name, file]) => {
    const { description, config, duration } = readDocument(file).parse(outlineSchema);
    return { name, description: description.trim(), config, durationS: parseDuration(duration) / SECOND_MS };
  });
}

/** A scenario that comes over the network. It can name a preset or the served config, and never a file. */
export function requestedScenario(name: string, text: string | undefined, served: Scene): ScenarioFile {
  if (text === undefined) {
    const shipped = shippedScenarios();
    const file = shipped.get(name);
    if (file === undefined) throw new InputError(unknownName("scenario", name, [...shipped.keys()]));
    return loadScenario(file);
  }
  const { data, lineOf } = parseYaml(text.replace(/^\ufeff/, "").normalize(), name);
  const document = new Document(data, (path) => `${name}:${lineOf(path)}`);
  return scenarioOf(document, name.replace(/\.(ya?ml|json)$/i, "") || name, (config) => {
    if (presetFiles().has(config)) return { scene: loadConfig(config), config };
    if (config.replace(/^.*[/\\]|\.[^.]*$/g, "") === served.name) return { scene: served, config };
    const cause = unknownName("config", config, [...new Set([served.name, ...presetFiles().keys()])]);
    throw new InputError(`${cause} An uploaded scenario can use a preset, or the config being served.`);
  });
}
