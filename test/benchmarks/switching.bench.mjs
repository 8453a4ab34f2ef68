// How late a separate adapter process switches at rate 1, beside a process that uses a bare setTimeout.
// Both stamp their switches with the machine's monotonic clock, so the adapter's own estimate plays no part.
// No constellation switches 1,000 times in half a minute, so the windows come from the conformance server.
import { fork, spawn } from "node:child_process";
import { once } from "node:events";
import { WebSocketServer } from "ws";
import { MockServer } from "../../dist/server/api/conformance/mock-server.js";
import { schedule } from "../../dist/server/api/conformance/payload-steps.js";
import { loadConfig } from "../../dist/server/input/configs/load-config.js";
import { quantile, reportRatio, reportValue } from "./report.mjs";

const SWITCHES = 1000;
const SPACING_MS = 31.37;
const SETTLING_MS = 3000;
const BARE = `
  const now = () => Number(process.hrtime.bigint()) / 1e6;
  process.once("message", async (dues) => {
    const stamps = [];
    for (const dueMs of dues) await new Promise((done) => setTimeout(() => done(stamps.push(now())), dueMs - now()));
    process.send(stamps, () => process.exit());
  });`;

const machineMs = () => Number(process.hrtime.bigint()) / 1e6;

const mock = new MockServer(loadConfig("n4"), 1000);
const server = new WebSocketServer({ host: "127.0.0.1", port: 0 }).on("connection", (socket) =>
  mock.accept(socket),
);
await once(server, "listening");
const adapter = fork(new URL("../support/stamping-adapter.mjs", import.meta.url), [
  `http://127.0.0.1:${server.address().port}`,
  "S1",
]);
const bare = spawn(process.execPath, ["-e", BARE], { stdio: ["ignore", "inherit", "inherit", "ipc"] });
await mock.reconnected();

// Simulation time minus the machine's clock, from the reading that was interrupted least.
const aheadMs = Math.max(...Array.from({ length: 100 }, () => mock.now() - machineMs()));
const firstMs = mock.now() + SETTLING_MS;
const edgesMs = Array.from({ length: SWITCHES }, (_, index) => Math.round(firstMs + index * SPACING_MS));
const windows = edgesMs.flatMap((startMs, index) =>
  index % 2 === 0 ? { id: `${index}`, loop: "L1", startMs, endMs: edgesMs[index + 1] } : [],
);
const duesMs = edgesMs.map((edgeMs) => edgeMs - aheadMs);
// Halfway between the adapter's, so that neither process takes a core from the other.
const bareDuesMs = duesMs.map((dueMs) => dueMs + SPACING_MS / 2);
await schedule(mock, windows);
bare.send(bareDuesMs);
const [bareStamps] = await once(bare, "message");
adapter.send("stamps");
const [{ switches }] = await once(adapter, "message");
adapter.disconnect();
mock.cut();
server.close();

// A switch that was never made is infinitely late.
const stampOf = new Map(switches.map(({ window, on, atMs }) => [Number(window) + (on ? 0 : 1), atMs]));
const errorsMs = duesMs.map((dueMs, index) => Math.abs((stampOf.get(index) ?? Infinity) - dueMs));
const bareErrorsMs = bareDuesMs.map((dueMs, index) => Math.abs(bareStamps[index] - dueMs));
const both = (share) => ({
  value: quantile(errorsMs, share),
  baseline: quantile(bareErrorsMs, share),
  unit: "ms",
});
reportValue("switches missed or repeated", {
  value: Math.abs(SWITCHES - switches.length),
  unit: `of ${SWITCHES}`,
  atMost: 0,
});
reportValue("median error", { value: quantile(errorsMs, 0.5), unit: "ms", atMost: 0.2 });
reportRatio("median error, adapter / bare setTimeout", both(0.5));
reportRatio("p99 error, adapter / bare setTimeout", { ...both(0.99), atMost: 1 });
reportRatio("largest error, adapter / bare setTimeout", both(1));
