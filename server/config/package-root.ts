import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder of the package's package.json, which is one level further up from dist/ than from the source. */
export function packageRoot(): string {
  const above = fileURLToPath(new URL("../..", import.meta.url));
  return existsSync(join(above, "package.json")) ? above : dirname(above);
}
