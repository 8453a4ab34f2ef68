// How soon each preset is served, and how much memory the server then takes at the top rate with a viewer.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { WebSocket } from "ws";
import { presetFiles } from "../../dist/server/input/configs/presets.js";
import { quantile, reportValue } from "./report.mjs";

const MAIN = fileURLToPath(new URL("../../dist/bin/loopkeeper.js", import.meta.url));
const STARTS = 5;
const WATCHED_S = 20;
const state = mkdtempSync(join(tmpdir(), "loopkeeper-bench-"));

/** Runs `use` on a server that has just answered its first request, and stops it. */
async function withServer(preset, rate, use) {
  const startMs = performance.now();
  const server = spawn(process.execPath, [MAIN, "serve", preset, "--port", "0", "--rate", `${rate}`], {
    env: { ...process.env, XDG_STATE_HOME: state },
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    const [url] = String(
      (await once(server.stdout, "data", { signal: AbortSignal.timeout(30_000) }))[0],
    ).match(/http:\S+/);
    await (await fetch(`${url}/v1/state`)).json();
    return await use(url, (performance.now() - startMs) / 1000);
  } finally {
    server.kill("SIGINT");
    await once(server, "close");
  }
}

async function peakMb(url) {
  const viewer = new WebSocket(`${url.replace("http", "ws")}/v1/stream`);
  let peak = 0;
  for (let sample = 0; sample < 4 * WATCHED_S; sample++) {
    await sleep(250);
    const metrics = await (await fetch(`${url}/metrics`)).text();
    peak = Math.max(peak, Number(metrics.match(/^process_resident_memory_bytes (\d+)/m)[1]) / 1e6);
  }
  viewer.terminate();
  return peak;
}

const bareMs = performance.now();
spawnSync(process.execPath, ["--eval", ""]);
reportValue("Node alone starts in", { value: (performance.now() - bareMs) / 1000, unit: "s" });
for (const preset of presetFiles().keys()) {
  const starts = [];
  for (let start = 0; start < STARTS; start++)
    starts.push(await withServer(preset, 1, (_, seconds) => seconds));
  reportValue(`${preset} answers after`, { value: quantile(starts, 0.5), unit: "s", atMost: 1 });
  reportValue(`${preset} at 100,000× peaks at`, {
    value: await withServer(preset, 100_000, peakMb),
    unit: "MB",
    atMost: 150,
  });
}
rmSync(state, { recursive: true });
