import { existsSync, readdirSync, statSync } from "node:fs";
import { join, parse } from "node:path";
import { InputError } from "../../../shared/errors/input-error.ts";
import { unknownName } from "../../../shared/errors/nearest.ts";
import { readDocument } from "../files/document.ts";
import { packageRoot } from "../files/package-root.ts";

function filesIn(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => /^[^.].*\.(ya?ml|json)$/i.test(name))
    .sort()
    .map((name) => join(folder, name));
}

/** The files of the scenarios that come with the package, by name. */
export function shippedScenarios(): ReadonlyMap<string, string> {
  return new Map(
    filesIn(join(packageRoot(), "sim-config", "scenarios")).map((file) => [parse(file).name, file]),
  );
}

/** A folder of scenarios often holds their config too. */
function mayBeScenario(file: string): boolean {
  const { data } = readDocument(file);
  return !(data instanceof Object && "constellation" in data);
}

/** The files that an argument means: a file, a folder of them, a shipped scenario, or `all` of those. */
export function findScenarios(given: string): string[] {
  if (existsSync(given)) {
    const files = statSync(given).isDirectory() ? filesIn(given).filter(mayBeScenario) : [given];
    if (files.length === 0) throw new InputError(`${given}: the folder holds no scenario.`);
    return files;
  }
  const shipped = shippedScenarios();
  if (given === "all") return [...shipped.values()];
  const file = shipped.get(given) ?? (/[./\\]/.test(given) ? given : undefined);
  if (file !== undefined) return [file];
  throw new InputError(
    `${unknownName("scenario", given, [...shipped.keys(), "all"])} Or give the path of a file.`,
  );
}
