import { cpSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { scratchFolder } from "../support/scratch.ts";

/** The path of something that the release left behind. */
export function released(path: string): string {
  return fileURLToPath(new URL(`ff4d072/${path}`, import.meta.url));
}

/** A copy of the release's journal, since even reading one makes files beside it. */
export function copyOfJournal(): string {
  const folder = join(scratchFolder(), "journal");
  cpSync(released("journal"), folder, { recursive: true });
  return folder;
}
