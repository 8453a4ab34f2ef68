import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { quantile, reportRatio } from "./report.mjs";

const MAIN = fileURLToPath(new URL("../../dist/bin/loopkeeper.js", import.meta.url));
const RUNS = 3;

function medianMs(...args) {
  const times = Array.from({ length: RUNS }, () => {
    const startMs = performance.now();
    const { status } = spawnSync(process.execPath, [MAIN, ...args], { stdio: "ignore" });
    if (status !== 0) throw new Error(`loopkeeper ${args.join(" ")} exited with ${status}.`);
    return performance.now() - startMs;
  });
  return quantile(times, 0.5);
}

// `look` starts, loads the config and does next to nothing.
const baseline = medianMs("look", "n4", "--site", "London");
for (const preset of ["n4", "n6", "n8", "n8-two-tracks", "n8-four-tracks", "n4-flight", "tundra"]) {
  reportRatio(`design ${preset} / look`, { value: medianMs("design", preset), baseline, unit: "ms" });
}
