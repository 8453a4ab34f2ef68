import { lstatSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError, messageOf } from "../../../shared/errors/input-error.ts";
import { unknownName } from "../../../shared/errors/nearest.ts";
import { readDocument } from "../files/document.ts";
import { packageRoot } from "../files/package-root.ts";
import { configSchema, readerFor } from "./config-schema.ts";
import { type FleetRequest, foundConfigText } from "./found-config.ts";
import { presetFiles } from "./presets.ts";

/** The text of each file to write, by its path within the new folder. */
type Files = Map<string, string>;

function filesIn(folder: string): Files {
  return new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}

/** A preset as `config.yaml`, with the files that it names. */
function filesOfPreset(name: string): Files {
  const presets = presetFiles();
  const file = presets.get(name);
  if (!file) throw new InputError(`--from: ${unknownName("preset", name, [...presets.keys()])}`);
  const { constellation, stations } = readDocument(file).parse(configSchema);
  const files = new Map([["config.yaml", readFileSync(file, "utf8")]]);
  for (const path of [constellation[readerFor(constellation).key], stations]) {
    if (typeof path === "string") files.set(path, readFileSync(join(dirname(file), path), "utf8"));
  }
  return files;
}

/** The schemas are copied too, so that the folder works in an editor wherever it is moved. */
function withSchemas(files: Files): Files {
  const all = new Map(files);
  for (const [name, schema] of filesIn(join(packageRoot(), "docs", "schemas"))) {
    const described = name.replace(".schema.json", ".yaml");
    if (!files.has(described)) continue;
    all.set(described, `# yaml-language-server: $schema=schemas/${name}\n${files.get(described)}`);
    all.set(join("schemas", name), schema);
  }
  return all;
}

function filesFrom(origin: string | FleetRequest | undefined, folder: string): Files {
  if (origin === undefined) return filesIn(join(packageRoot(), "sim-config", "starter"));
  return typeof origin === "string"
    ? filesOfPreset(origin)
    : new Map([["config.yaml", foundConfigText(origin, folder)]]);
}

/** Writes files to start from, for a preset or a fleet if one is given, and gives their paths. If any of them exists, it writes none. */
export function writeStarter(folder: string, origin?: string | FleetRequest): string[] {
  const files = [...withSchemas(filesFrom(origin, folder))].map(([name, text]) => ({
    path: join(folder, name),
    text,
  }));
  try {
    const taken = files.find(({ path }) => lstatSync(path, { throwIfNoEntry: false }));
    if (taken)
      throw new InputError(`${taken.path}: this file exists, so nothing was written. Name another folder.`);
    for (const { path, text } of files) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text, { flag: "wx" });
    }
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`${folder}: cannot write here. ${messageOf(error)}`);
  }
  return files.map(({ path }) => path);
}
