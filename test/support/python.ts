import { spawnSync } from "node:child_process";
import { available } from "./needs.ts";

/** Debian's own Python, which is the one that sees Debian's packages. */
export const PYTHON = "/usr/bin/python3";

/** Use as `describe.skipIf(!hasPythonModule("websockets"))`. */
export function hasPythonModule(name: string): boolean {
  return available(spawnSync(PYTHON, ["-c", `import ${name}`]).status === 0, `python3-${name}`);
}
