import { execFile } from "node:child_process";
import { dirname } from "node:path";
import { promisify } from "node:util";
import { freePort } from "./hamlib.ts";
import { needProgram } from "./needs.ts";
import { scratchFile } from "./scratch.ts";
import { startProgram } from "./serve.ts";

/** Use as `describe.skipIf(!hasRedis)`. */
export const hasRedis = Boolean(needProgram("redis-server") && needProgram("redis-cli"));

/** A real Redis for the length of the present test. It comes back empty unless it is told to SAVE. */
export async function startRedis(...args: string[]) {
  const port = `${await freePort()}`;
  const folder = dirname(scratchFile("empty", ""));
  const launch = async () => {
    const settings = ["--bind", "127.0.0.1", "--port", port, "--save", "", "--dir", folder];
    const started = startProgram("redis-server", [...settings, ...args]);
    await started.printed(/Ready to accept connections/);
    return started;
  };
  let daemon = await launch();
  return {
    url: `redis://127.0.0.1:${port}`,
    ask: async (...command: string[]) =>
      (await promisify(execFile)("redis-cli", ["-h", "127.0.0.1", "-p", port, ...command])).stdout.trim(),
    signal: (signal: NodeJS.Signals) => daemon.child.kill(signal),
    kill: () => daemon.stop("SIGKILL"),
    async restart() {
      daemon = await launch();
    },
  };
}
