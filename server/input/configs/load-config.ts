import { existsSync } from "node:fs";
import { basename, dirname, parse } from "node:path";
import { InputError } from "../../../shared/errors/input-error.ts";
import { unknownName } from "../../../shared/errors/nearest.ts";
import { createConstellation, type Orbits, orbitSourceOf } from "../../../shared/orbit/orbits.ts";
import { MAX_OUTAGES } from "../../../shared/protocol/outages.ts";
import {
  type Policy,
  type Scene,
  type Service,
  type Station,
  sceneSchema,
} from "../../../shared/protocol/scene.ts";
import { parseTime } from "../../../shared/time/parse-time.ts";
import { elementFormatOf } from "../element-sets/read-elements.ts";
import { Document, MAX_DOCUMENT_BYTES, parseDocument } from "../files/document.ts";
import { refuseKnownText } from "../files/known-formats.ts";
import { lineCounter } from "../files/lines.ts";
import { checkNames } from "../files/names.ts";
import { pathFrom } from "../files/paths.ts";
import { readText } from "../files/read-text.ts";
import { type Warn, warnOnStderr } from "../files/warnings.ts";
import { stationHeaderOf } from "../station-lists/csv-table.ts";
import { isMapOfStations } from "../station-lists/read-stations.ts";
import { MAX_STATIONS, TOO_MANY_STATIONS } from "../station-lists/station-table.ts";
import { configSchema, DEFAULT_EPOCH, MAX_SERVICES, readerFor } from "./config-schema.ts";
import { withOutages } from "./outage-config.ts";
import { presetFiles } from "./presets.ts";
import { stationsOf } from "./station-config.ts";

function checkHandover(document: Document, handover: Policy, orbits: Orbits): void {
  if (handover.policy === "simultaneous") return;
  const [key, marginS] =
    "overlapS" in handover ? ["overlapS", handover.overlapS] : ["guardS", handover.guardS];
  const { dwellS } = createConstellation(orbits);
  if (marginS < dwellS / 2) return;
  throw document.errorAt(
    ["handover", key],
    `${key} ${marginS} is not shorter than half of the time in a loop. ` +
      `Use less than ${Math.floor(dwellS * 500) / 1000}.`,
  );
}

function checkServices(document: Document, services: readonly Service[], stations: readonly Station[]): void {
  checkNames("services", services, (index) => document.placeOf(["services", index, "name"]));
  const names = new Set(stations.map(({ name }) => name));
  for (const [index, service] of services.entries()) {
    for (const end of ["from", "to"] as const) {
      if (names.has(service[end])) continue;
      throw document.errorAt(["services", index, end], unknownName("station", service[end], [...names]));
    }
  }
}

export interface LoadOptions {
  /** Default: a line on stderr. */
  readonly warn?: Warn | undefined;
  /** The time at which the scene will be used, if not its epoch. Elements far from it are warned of. */
  readonly startMs?: number | undefined;
  /** Whether it will be used at the epoch of its orbits: for a fleet with no `epoch`, that of its newest elements. */
  readonly atOrbitsEpoch?: boolean;
}

/** Runs before the items are validated, since validating a list that is far too long takes seconds. */
function checkLengths(document: Document): void {
  for (const [list, max] of Object.entries({
    stations: MAX_STATIONS,
    services: MAX_SERVICES,
    outages: MAX_OUTAGES,
  })) {
    const items: unknown = Object(document.data)[list];
    if (!Array.isArray(items) || items.length <= max) continue;
    throw document.errorAt([list], `there are ${items.length} ${list}, and the limit is ${max}. Use fewer.`);
  }
}

/** The scene of a config that has been parsed. Its relative paths start from `folder`. */
export function sceneOf(document: Document, name: string, folder: string, options: LoadOptions = {}): Scene {
  checkLengths(document);
  const reader = readerFor(Object(document.data).constellation);
  // With only this form in the schema, errors speak of this form alone.
  const schema = configSchema.extend({ constellation: reader.schema });
  const { $schema: _, epoch, constellation, outages, ...config } = document.parse(schema);
  const epochMs = document.at(["epoch"], () => parseTime(epoch ?? DEFAULT_EPOCH));
  const { warn = warnOnStderr, startMs, atOrbitsEpoch = false } = options;
  // An ephemeris or a history is for a span of time, and without an epoch its runs start where that begins.
  const runEpochMsOf = (orbits: Orbits): number => (orbitSourceOf(orbits).cut ? orbits.epochMs : epochMs);
  const startMsOf = (orbits: Orbits): number =>
    atOrbitsEpoch ? orbits.epochMs : (startMs ?? runEpochMsOf(orbits));
  const open = { document, folder, warn, epochMs, hasOwnEpoch: epoch !== undefined, startMsOf };
  const orbits = reader.read(constellation, open);
  checkHandover(document, config.handover, orbits);
  const stations = stationsOf(config.stations, open);
  const services = config.services ?? [];
  checkServices(document, services, stations);
  const scene = { name, epochMs: runEpochMsOf(orbits), orbits, ...config, stations, services };
  return withOutages(scene, outages, document);
}

/** The scene of a config that is already in memory. It reads any files that the config names, from `relativeTo`. */
export function sceneFrom(data: unknown, relativeTo = ".", options?: LoadOptions): Scene {
  return sceneOf(new Document(data, () => "config"), "config", relativeTo, options);
}

/** Checks a scene that a program may have changed. Errors begin with `place`. */
export function checkedScene(given: unknown, place: string): Scene {
  const document = new Document(given, () => place);
  const scene = document.parse(sceneSchema.strict());
  checkHandover(document, scene.handover, scene.orbits);
  checkNames("stations", scene.stations, () => place);
  checkServices(document, scene.services, scene.stations);
  return scene;
}

/** Counts the `latDeg` keys first, since parsing a config with far too many stations takes seconds. */
export function parseConfig(text: string, file: string): Document {
  let stations = 0;
  for (const { 0: found, index } of text.matchAll(/(?:^|\s)#.*|\blatDeg["']? *:/g)) {
    if (found.includes("#") || ++stations <= MAX_STATIONS) continue;
    throw new InputError(`${file}:${lineCounter(text)(index)}: ${TOO_MANY_STATIONS}`);
  }
  return parseDocument(text, file);
}

/** The path of a preset's file, or else of the file that `nameOrPath` is. */
export function configFileOf(nameOrPath: string, relativeTo = "."): string {
  const presets = presetFiles();
  const preset = presets.get(nameOrPath);
  if (preset) return preset;
  const file = pathFrom(relativeTo, nameOrPath);
  if (/[./\\]/.test(nameOrPath) || (nameOrPath !== "" && existsSync(file))) return file;
  throw new InputError(
    `${unknownName("preset", nameOrPath, [...presets.keys()])} Or give the path of a YAML or JSON file.`,
  );
}

/** Says what a file is, if it is one that a config names, or of a format that is not read. */
function refuseOtherKind(text: string, file: string): void {
  const refuse = (what: string, keys: string): never => {
    throw new InputError(`${file}: ${what}, not a config. Name the file in one: ${keys}`);
  };
  if (elementFormatOf(text))
    refuse("these are orbital elements", `constellation: { elements: ${basename(file)} }`);
  refuseKnownText(text, file);
  if (isMapOfStations(text) || stationHeaderOf(text)?.cells.every((cell) => !cell.includes(":")))
    refuse("this is a station list", `stations: ${basename(file)}`);
}

/** Loads a preset, or else a YAML or JSON file. A relative path starts from the folder `relativeTo`. */
export function loadConfig(nameOrPath: string, relativeTo = ".", options?: LoadOptions): Scene {
  const file = configFileOf(nameOrPath, relativeTo);
  const text = readText(file, MAX_DOCUMENT_BYTES);
  if (!text.includes("constellation")) refuseOtherKind(text, file);
  return sceneOf(parseConfig(text, file), parse(file).name, dirname(file), options);
}
