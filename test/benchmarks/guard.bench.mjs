// How soon a guard switches Hamlib's dummy radio off after its adapter is killed or frozen, and how large it is.
// PTT is read over a connection of the benchmark's own, so the figures include the radio's time to obey and answer.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { DeviceSocket } from "../../dist/client/adapters/hardware/device-socket.js";
import { quantile, reportValue } from "./report.mjs";

const MAIN = fileURLToPath(new URL("../../dist/bin/loopkeeper.js", import.meta.url));
const ROUNDS = 20;
/** The signals are spread evenly over this time, which is that between two heartbeats. */
const SPREAD_MS = 250;
const POLL_MS = 10;

if (spawnSync("rigctld", ["--version"]).error) {
  console.log("  Skipped: it needs rigctld on PATH.");
  process.exit();
}

const state = mkdtempSync(join(tmpdir(), "loopkeeper-bench-"));
const start = (program, ...args) =>
  spawn(program, args, {
    env: { ...process.env, XDG_STATE_HOME: state },
    stdio: ["ignore", "pipe", "ignore"],
  });
const residentMb = (pid) => Number(execFileSync("ps", ["-o", "rss=", "-p", `${pid}`])) / 1024;

async function printed(child, pattern) {
  for await (const line of createInterface(child.stdout))
    if (pattern.test(line)) return line.match(pattern)[0];
  throw new Error(`It ended without printing ${pattern}.`);
}

const reserved = createServer().listen(0, "127.0.0.1");
await once(reserved, "listening");
const { port } = reserved.address();
reserved.close();
const daemon = start("rigctld", "-m", "1", "-P", "RIG", "-T", "127.0.0.1", "-t", `${port}`);
const server = start(process.execPath, MAIN, "serve", "n4", "--port", "0");
const url = await printed(server, /http:\S+/);
const radio = new DeviceSocket({ host: "127.0.0.1", port, timeoutMs: 5000 });

async function untilPtt(wanted) {
  const deadline = AbortSignal.timeout(30_000);
  while ((await radio.ask("t"))[0] !== wanted) await sleep(POLL_MS, undefined, { signal: deadline });
}

async function round(signal, index) {
  const flags = ["--server", url, "--id", "S3", "--rigctld", `127.0.0.1:${port}`];
  const adapter = start(process.execPath, MAIN, "adapter", "payload", ...flags);
  try {
    const guard = await printed(adapter, /(?<=Guarded by process )\d+/);
    await untilPtt("1");
    const sizes = { guardMb: residentMb(guard), adapterMb: residentMb(adapter.pid) };
    await sleep(SPREAD_MS * (1 + index / ROUNDS));
    const signalledMs = performance.now();
    adapter.kill(signal);
    await untilPtt("0");
    return { ...sizes, offMs: performance.now() - signalledMs };
  } finally {
    adapter.kill("SIGKILL");
  }
}

try {
  const all = [];
  for (const [signal, atMost] of Object.entries({ SIGKILL: 1000, SIGSTOP: 4000 })) {
    const timesMs = [];
    for (let index = 0; index < ROUNDS; index++) {
      all.push(await round(signal, index));
      timesMs.push(all.at(-1).offMs);
    }
    reportValue(`from ${signal} to off, median of ${ROUNDS}`, { value: quantile(timesMs, 0.5), unit: "ms" });
    reportValue(`from ${signal} to off, longest`, { value: quantile(timesMs, 1), unit: "ms", atMost });
  }
  const largest = (name) => ({ value: Math.max(...all.map((each) => each[name])), unit: "MB" });
  const bare = execFileSync(process.execPath, ["-p", "process.memoryUsage.rss() / 2 ** 20"]);
  reportValue("the guard's resident memory", largest("guardMb"));
  reportValue("the adapter's", largest("adapterMb"));
  reportValue("bare Node's", { value: Number(bare), unit: "MB" });
} finally {
  radio.close();
  server.kill("SIGINT");
  await once(server, "exit");
  daemon.kill();
  rmSync(state, { recursive: true });
}
