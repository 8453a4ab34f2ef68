// The real `loopkeeper serve`, with a probe in it. Its journal goes when it does.
import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export async function serve(...args) {
  const folder = mkdtempSync(join(tmpdir(), "loopkeeper-bench-"));
  const child = fork(
    new URL("../../../dist/bin/loopkeeper.js", import.meta.url),
    ["serve", ...args, "--port", "0", "--data", folder],
    {
      execArgv: ["--expose-gc", "--import", new URL("probe.mjs", import.meta.url).href],
      stdio: ["ignore", "pipe", "inherit", "ipc"],
    },
  );
  process.on("exit", () => {
    child.kill("SIGKILL");
    rmSync(folder, { recursive: true });
  });
  const inTime = () => ({ signal: AbortSignal.timeout(60_000) });
  const [url] = String((await once(child.stdout, "data", inTime()))[0]).match(/http:\S+/);
  async function probe() {
    child.send("probe");
    return (await once(child, "message", inTime()))[0];
  }
  return { child, url, probe };
}
