import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { available } from "./needs.ts";

/** The folder that `.scripts/install-peers.mjs` has filled for this peer. Use as `describe.skipIf(!folder)`. */
export function needInstalledPeer(name: string): string | undefined {
  const folder = fileURLToPath(new URL(`../../.peers/${name}`, import.meta.url));
  const what = `.peers/${name}, which .scripts/install-peers.mjs installs`;
  return available(existsSync(join(folder, "installed-from")), what) ? folder : undefined;
}
