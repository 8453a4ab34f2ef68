import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

function skip(what: string): false {
  process.stderr.write(`Skipping tests that need ${what}.\n`);
  return false;
}

/** True if `found`. Otherwise says what will be skipped and why, or fails in CI, where nothing may skip. */
export function available(found: boolean, what: string): boolean {
  if (found) return true;
  if (process.env.CI) throw new Error(`These tests need ${what}, and may not skip in CI.`);
  return skip(what);
}

/** The path of the first of these programs that is on PATH. Use as `describe.skipIf(!path)`. */
export function needProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const path = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  return available(path !== undefined, `${names[0]} on PATH`) ? path : undefined;
}

/**
 * The path of other people's data, which is kept in `shared/` beside the repository and never in it.
 * A clone without that folder skips, in CI too. One that has it must have all of it.
 */
export function needShared(relativePath: string): string | undefined {
  const shared = fileURLToPath(new URL("../../../shared", import.meta.url));
  const [path, what] = [join(shared, relativePath), `../shared/${relativePath}`];
  return (existsSync(shared) ? available(existsSync(path), what) : skip(what)) ? path : undefined;
}
