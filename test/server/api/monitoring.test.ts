import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { beforeHandover } from "../../support/adapters.ts";
import { scratchFile } from "../../support/scratch.ts";
import { serve } from "../../support/serve.ts";
import { openSocket } from "../../support/sockets.ts";
import { journalOf, metricsOf, openDashboard } from "../../support/viewers.ts";

it("gives metrics and logs that agree with the journal", async () => {
  const server = await serve("n4", "--start", beforeHandover(60), "--paused", "--log", "info");
  const [stream] = await Promise.all([openSocket(server.url, "/v1/stream"), openDashboard(server.url)]);
  expect(await metricsOf(server.url)).toMatchObject({
    'loopkeeper_loop_occupancy{loop="L1",state="lit"}': 1,
    'loopkeeper_loop_evidence{loop="L1",evidence="simulated"}': 1,
    'loopkeeper_loop_evidence{loop="L1",evidence="measured"}': 0,
    'loopkeeper_satellite_evidence{satellite="S3",evidence="simulated"}': 1,
    'loopkeeper_station_evidence{station="London",evidence="simulated"}': 1,
    'loopkeeper_transmitter_state{kind="payload",device="S3",state="on"}': 1,
    'loopkeeper_handovers_total{loop="L1",outcome="failed"}': 0,
    'loopkeeper_alarms_active{severity="critical"}': 0,
    'loopkeeper_clock_rate{mode="rehearsal"}': 0,
    'loopkeeper_clients{kind="dashboard"}': 1,
    'loopkeeper_clients{kind="stream"}': 1,
    'loopkeeper_clients{kind="adapter"}': 0,
    loopkeeper_tick_lag_seconds: 0,
  });
  await server.post("inject-fault", { fault: "transmitter-fails-to-start", target: "S2" });
  for (let skip = 0; skip < 2; skip++) await server.post("clock", { action: "skip" });
  await server.post("clock", { action: "rate", rate: 100 });
  await server.post("clock", { action: "resume" });
  await stream.next(({ type }) => type === "handover-failed");
  await stream.next(({ kind }) => kind === "loop-dark");
  await server.post("clock", { action: "pause" });

  const [metrics, journal] = [await metricsOf(server.url), await journalOf(server.url)];
  const total = (name: string) =>
    Object.entries(metrics).reduce((sum, [key, value]) => sum + (key.startsWith(name) ? value : 0), 0);
  expect(metrics).toMatchObject({
    'loopkeeper_loop_occupancy{loop="L1",state="lit"}': 0,
    'loopkeeper_loop_occupancy{loop="L1",state="dark"}': 1,
    'loopkeeper_handovers_total{loop="L1",outcome="failed"}': 1,
    'loopkeeper_alarms_raised_total{kind="loop-dark"}': 1,
    loopkeeper_event_sequence: journal.length,
    loopkeeper_switch_error_seconds_count: journal.filter(
      (event) => event.type === "command" && "switchErrorMs" in event,
    ).length,
  });
  expect(total("loopkeeper_handovers_total")).toBe(
    journal.filter(({ type }) => type.startsWith("handover")).length,
  );
  expect(total("loopkeeper_alarms_active")).toBe(
    (await server.state()).alarms.filter(({ active }) => active).length,
  );
  expect((await fetch(`${server.url}/metrics`)).headers.get("content-type")).toContain(
    "text/plain; version=0.0.4",
  );

  await server.post("open-replay", {});
  expect(await metricsOf(server.url)).toHaveProperty(['loopkeeper_clock_rate{mode="replay"}'], 0);
  await server.stop();
  const lines =
    server
      .output()
      .match(/^\{.*/gm)
      ?.map((line) => JSON.parse(line)) ?? [];
  const warnings = journal.filter(({ type, change }) => type === "handover-failed" || change === "raised");
  expect(lines.filter(({ level }) => level === "warn")).toEqual(
    warnings.map((event) => ({
      level: "warn",
      time: expect.stringMatching(/Z$/),
      run: stream.messages[0].run,
      event,
      msg: event.type,
    })),
  );
  expect(new Set(lines.map(({ level }) => level))).toEqual(new Set(["info", "warn"]));
});

it("goes on switching, and stops, when nobody reads its log", async () => {
  // Only events are logged, so few ticks will do.
  const preset = readFileSync(new URL("../../../sim-config/n8-four-tracks.yaml", import.meta.url), "utf8");
  const server = await serve(
    scratchFile("config.yaml", `tickS: 3600\n${preset}`),
    "--rate",
    "100000",
    "--log",
    "debug",
  );
  server.child.stderr?.pause();
  await expect.poll(async () => (await server.state()).lastSeq, { timeout: 90_000 }).toBeGreaterThan(5000);
  server.child.kill("SIGINT");
  await server.printed(/Every payload is muted/);
  await expect.poll(() => server.child.exitCode).toBe(0);
  server.child.stderr?.resume();
});
