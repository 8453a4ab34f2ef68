import { existsSync } from "node:fs";
import { isAbsolute, join, parse } from "node:path";
import { InputError } from "../../shared/input/input-error.ts";
import { unknownName } from "../../shared/input/nearest.ts";
import { wrapLongitudeDeg } from "../../shared/orbit/earth.ts";
import type { Policy, Scene, Service, Station } from "../../shared/protocol/scene.ts";
import { parseTime } from "../../shared/time/parse-time.ts";
import { configSchema } from "./config-schema.ts";
import { designOrbits } from "./design-config.ts";
import { Document, readDocument } from "./document.ts";
import { presetFiles } from "./presets.ts";

function checkPolicy(document: Document, handover: Policy, dwellS: number): void {
  if (handover.policy === "simultaneous") return;
  const [key, marginS] =
    "overlapS" in handover ? ["overlapS", handover.overlapS] : ["guardS", handover.guardS];
  if (marginS < dwellS / 2) return;
  throw document.errorAt(
    ["handover", key],
    `${key} ${marginS} is not shorter than half of the time in a loop. ` +
      `Use less than ${Math.floor(dwellS * 500) / 1000}, or a longer loopHours.`,
  );
}

function checkNames(document: Document, list: string, items: readonly { name: string }[]): void {
  const seen = new Set<string>();
  for (const [index, { name }] of items.entries()) {
    // Names are printed to terminals and logs, where a control character would act.
    if (/\p{Cc}/u.test(name)) {
      throw document.errorAt(
        [list, index, "name"],
        `the name ${JSON.stringify(name)} holds a control character. Remove it.`,
      );
    }
    if (seen.has(name)) {
      throw document.errorAt(
        [list, index, "name"],
        `two ${list} are named ${JSON.stringify(name)}. Rename one.`,
      );
    }
    seen.add(name);
  }
}

function checkEnds(document: Document, services: readonly Service[], stations: readonly Station[]): void {
  const names = new Set(stations.map(({ name }) => name));
  for (const [index, service] of services.entries()) {
    for (const end of ["from", "to"] as const) {
      if (names.has(service[end])) continue;
      throw document.errorAt(["services", index, end], unknownName("station", service[end], [...names]));
    }
  }
}

function sceneOf(document: Document, name: string): Scene {
  const { epoch, constellation, ...config } = document.parse(configSchema);
  const epochMs = document.at(["epoch"], () => parseTime(epoch));
  const { orbits, dwellS } = designOrbits(document, constellation, epochMs);
  checkPolicy(document, config.handover, dwellS);
  const stations = (config.stations ?? []).map((station) => ({
    ...station,
    // Rounded, so that 281.53 is exactly the -78.47 that another file would say.
    lonDeg: Number(wrapLongitudeDeg(station.lonDeg).toFixed(12)),
  }));
  const services = config.services ?? [];
  checkNames(document, "stations", stations);
  checkNames(document, "services", services);
  checkEnds(document, services, stations);
  return { name, epochMs, orbits, ...config, stations, services };
}

/** The scene of a config that is already in memory. */
export function sceneFrom(data: unknown): Scene {
  return sceneOf(new Document(data, () => "config"), "config");
}

function fileOf(nameOrPath: string, relativeTo: string): string {
  const presets = presetFiles();
  const preset = presets.get(nameOrPath);
  if (preset) return preset;
  const file = isAbsolute(nameOrPath) ? nameOrPath : join(relativeTo, nameOrPath);
  if (/[./\\]/.test(nameOrPath) || (nameOrPath !== "" && existsSync(file))) return file;
  throw new InputError(
    `${unknownName("preset", nameOrPath, [...presets.keys()])} Or give the path of a YAML or JSON file.`,
  );
}

/** Loads a preset, or else a YAML or JSON file. A relative path starts from the folder `relativeTo`. */
export function loadConfig(nameOrPath: string, relativeTo = "."): Scene {
  const file = fileOf(nameOrPath, relativeTo);
  return sceneOf(readDocument(file), parse(file).name);
}
