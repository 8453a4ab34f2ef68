import { expect, it } from "vitest";
import { startAdapter } from "../support/adapters.ts";
import { serve, startLoopkeeper } from "../support/serve.ts";
import { openSocket } from "../support/sockets.ts";

it.each([1, 100_000])("verifies a handover between two payload processes at rate %d", async (rate) => {
  const server = await serve("n4", "--paused", "--start", "2026-01-01T02:59:27.500Z", "--rate", `${rate}`);
  const stream = await openSocket(server.url, "/v1/stream");
  await Promise.all([
    startAdapter(server, "payload", "S2"),
    startAdapter(server, "payload", "S3"),
    startAdapter(server, "earth-station", "London"),
  ]);
  await server.post("clock", { action: "resume" });
  expect(await stream.next(({ type, loop }) => type === "handover" && loop === "L1")).toMatchObject({
    time: "2026-01-01T02:59:30.511Z",
    outgoing: "S3",
    incoming: "S2",
    gapMs: 0,
  });
  const stages = stream.messages.filter(({ type, satellite }) => type === "command" && satellite === "S2");
  expect(
    stages
      .filter(({ start }) => start === "2026-01-01T02:59:30.511Z")
      .map(({ stage }) => stage)
      .slice(0, 4),
  ).toEqual(["sent", "accepted", "executed", "verified"]);
  expect(stream.messages.filter(({ type, state }) => type === "occupancy" && state !== "lit")).toEqual([]);
});

it("mutes at the end of its window when the server has been killed inside it", async () => {
  const server = await serve("n4", "--paused", "--start", "2026-01-01T02:59:25Z");
  const adapter = await startAdapter(server, "payload", "S3");
  await adapter.printed(/Transmitter on/);
  await server.post("clock", { action: "resume" });
  await server.stop("SIGKILL");
  await adapter.printed(/No connection[\s\S]*2026-01-01T02:59:30.511Z Transmitter off/);
  expect(adapter.output().match(/Transmitter on/g)).toHaveLength(1);
});

it("has no stale window after a jump back", async () => {
  const server = await serve("n4", "--paused", "--start", "2026-01-01T04:00:00Z");
  const adapter = await startAdapter(server, "payload", "S2");
  await adapter.printed(/Transmitter on/);
  await server.post("clock", { action: "jump", time: "2026-01-01T00:00:00Z" });
  await adapter.printed(/Transmitter on[\s\S]*Transmitter off/);
  const { loops, satellites } = await server.state();
  expect(loops.map(({ satellite }) => satellite)).toEqual(["S3", "S12", "S8", "S17"]);
  expect(satellites.filter(({ transmitting }) => transmitting)).toHaveLength(4);
});

it("shows a dropped outside adapter as unknown, and never goes back to simulating it", async () => {
  const server = await serve("n4");
  const adapter = await startAdapter(server, "payload", "S3");
  await adapter.stop("SIGKILL");
  await expect
    .poll(async () => (await server.state()).loops[0])
    .toMatchObject({ state: "unknown", satellite: null });
  await server.post("clock", { action: "jump", time: "2026-01-01T00:10:00Z" });
  expect((await server.state()).satellites[2]).toMatchObject({ id: "S3", transmitter: "unknown" });
  await startAdapter(server, "payload", "S3");
  await expect
    .poll(async () => (await server.state()).loops[0])
    .toMatchObject({ state: "lit", satellite: "S3" });
});

it("stops believing an adapter that has frozen, and has it back when it thaws", async () => {
  const server = await serve("n4");
  const adapter = await startAdapter(server, "payload", "S3");
  adapter.child.kill("SIGSTOP");
  await expect.poll(async () => (await server.state()).loops[0]?.state).toBe("unknown");
  adapter.child.kill("SIGCONT");
  await expect.poll(async () => (await server.state()).loops[0]?.state).toBe("lit");
});

it("mutes every payload on Ctrl-C, and exits cleanly", async () => {
  const server = await serve("n4");
  const adapter = await startAdapter(server, "payload", "S3");
  await adapter.printed(/Transmitter on/);
  const stream = await openSocket(server.url, "/v1/stream");
  expect(await server.stop("SIGINT")).toBe(0);
  expect(server.output()).toContain("Every payload is muted");
  await adapter.printed(/Transmitter on[\s\S]*Transmitter off/);
  await stream.next(({ type, change }) => type === "clock" && change === "stop");
  const muted = stream.messages.filter(({ type, state }) => type === "transmitter" && state === "off");
  expect(muted.map(({ satellite }) => satellite).sort()).toEqual(["S12", "S17", "S3", "S8"]);
  expect(await adapter.stop("SIGINT")).toBe(0);
});

it("refuses a device that does not exist or is taken, and says why", async () => {
  const server = await serve("n4");
  await startAdapter(server, "payload", "S3");
  for (const [kind, id, cause] of [
    ["earth-station", "Sidney", 'Did you mean "Sydney"?'],
    ["payload", "S3", "another adapter has payload S3"],
  ] as const) {
    const adapter = startLoopkeeper(["adapter", kind, "--server", server.url, "--id", id]);
    expect(await adapter.exited()).toBe(2);
    expect(adapter.output()).toContain(cause);
  }
});
