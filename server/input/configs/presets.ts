import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { z } from "zod";
import { settingsShape } from "../../../shared/protocol/scene.ts";
import { readDocument } from "../files/document.ts";
import { packageRoot } from "../files/package-root.ts";

/** The path of each preset's file, by name, in order of name. */
export function presetFiles(): Map<string, string> {
  const folder = join(packageRoot(), "sim-config");
  const names = readdirSync(folder)
    .filter((file) => file.endsWith(".yaml"))
    .map((file) => basename(file, ".yaml"));
  return new Map(names.sort().map((name) => [name, join(folder, `${name}.yaml`)]));
}

export function listPresets(): { name: string; description: string }[] {
  const described = z.object({ description: settingsShape.description });
  return [...presetFiles()].map(([name, file]) => ({ name, ...readDocument(file).parse(described) }));
}
