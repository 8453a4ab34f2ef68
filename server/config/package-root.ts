import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder of the package's package.json, from the source, from the bundled command, or one level deeper in dist/. */
export function packageRoot(): string {
  const above = fileURLToPath(new URL("../..", import.meta.url));
  return existsSync(join(above, "package.json")) ? above : dirname(above);
}
