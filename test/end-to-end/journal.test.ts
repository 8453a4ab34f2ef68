import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { scratchFile } from "../support/scratch.ts";
import { type Served, serve, startLoopkeeper, whenServing } from "../support/serve.ts";
import { type Json, openSocket } from "../support/sockets.ts";
import { newFolder, stored } from "../support/stored.ts";
import { eventsIn } from "../support/viewers.ts";

async function output(...args: string[]) {
  const program = startLoopkeeper(args);
  expect(await program.exited()).toBe(0);
  return program.output();
}

it.each(["SIGINT", "SIGKILL"] as const)(
  "goes on after %s with the same sequence numbers, faults, alarms and overrides",
  async (signal) => {
    const folder = newFolder();
    const args = ["n4", "--data", folder, "--start", "2026-01-01T00:30:00Z", "--paused"];
    const first = await serve(...args);
    await first.post("inject-fault", { fault: "satellite-failed", target: "S8" });
    await first.post("inject-fault", { fault: "adapter-link-down", target: "Tokyo" });
    await first.post("inject-fault", { fault: "inter-loop-link-down", target: "L1-L2", forS: 7200 });
    for (const [action, target] of [
      ["mute", "S3"],
      ["cover", "S16"],
      ["take-out", "Quito"],
      ["hold-handover", "L2"],
    ]) {
      expect((await first.post("action", { action, target })).status).toBe(200);
    }
    await first.post("clock", { action: "skip", leadS: 900 });
    await first.post("action", { action: "acknowledge", target: "loop-dark/L1" });
    await first.post("action", { action: "shelve", target: "link-down" });
    const before = await first.state();
    const faults = (await first.post("exercise", {})).body.faults;
    await first.stop(signal);

    const second = await serve(...args);
    const stream = await openSocket(second.url, `/v1/stream?run=${before.run}&since=${before.lastSeq}`);
    expect(await stream.next(({ seq }) => seq !== undefined)).toMatchObject({ seq: before.lastSeq + 1 });
    const { run, time, alarms, rules, loops } = before;
    expect(alarms.length).toBeGreaterThan(4);
    expect(await second.state()).toMatchObject({ run, time, rules, loops });
    await second.post("clock", { action: "skip", leadS: 800 });
    const standing = (list: typeof alarms) =>
      list.filter(({ kind }) => kind !== "command-failed").map(({ message, ...alarm }) => alarm);
    expect(standing((await second.state()).alarms)).toEqual(standing(alarms));
    expect((await second.post("exercise", {})).body.faults).toEqual(faults);
    expect(
      eventsIn(stream.messages).filter(({ satellite, state }) => /^S[38]$/.test(satellite) && state === "on"),
    ).toEqual([]);
  },
);

it("starts a new run for a different config, keeps the old, and lets no second server in", async () => {
  const folder = newFolder();
  const first = await serve("n4", "--data", folder);
  const { run } = await first.state();
  const rival = startLoopkeeper(["serve", "--port", "0", "--data", folder]);
  expect(await rival.exited()).toBe(2);
  expect(rival.output()).toMatch(/^Another Loopkeeper is recording in /);
  await first.stop();
  const second = await serve("n6", "--data", folder);
  const page = async (query: string) => (await fetch(`${second.url}/v1/events?${query}`)).json() as Json;
  expect((await page("limit=1")).events).toMatchObject([{ seq: 1, change: "start" }]);
  expect((await page(`run=${run}&type=clock`)).events).toMatchObject([
    { change: "start" },
    { change: "stop" },
  ]);
  expect((await page("type=handovr")).error).toMatch(/Did you mean "handover"/);
  expect(JSON.parse(await output("journal", "runs", folder, "--json"))).toMatchObject([
    { id: run, config: "n4" },
    { config: "n6" },
  ]);
});

it("exports as JSON Lines and as CSV in which a name cannot be a formula", async () => {
  const folder = newFolder();
  const server = await serve("n4", "--data", folder, "--paused");
  await server.post("action", { action: "mute", target: "S1", by: '=SUM(1,"2")' });
  await server.stop();
  const events = stored(folder);
  expect(
    (await output("journal", "export", folder))
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toEqual(events);
  const rows: Json[] = parse(await output("journal", "export", folder, "--format", "csv"), {
    bom: true,
    columns: true,
  });
  expect(rows.map(({ json }) => JSON.parse(json))).toEqual(events);
  expect(rows.find(({ type }) => type === "action")).toMatchObject({
    about: "S1",
    state: "mute",
    by: `'=SUM(1,"2")`,
  });
});

it("replays a rehearsal, lets no adapter connect, and branches from it", async () => {
  const folder = newFolder();
  await output("rehearse", "stuck-on", "--data", folder);
  const server = await whenServing(
    startLoopkeeper(["replay", folder, "--port", "0", "--paused", "--start", "2026-01-01T02:59:40Z"]),
  );
  expect((await server.state()).loops[0]).toMatchObject({ state: "overlap" });
  expect(await server.post("action", { action: "mute", target: "S3" })).toMatchObject({ status: 409 });
  await expect(openSocket(server.url, "/v1/adapter")).rejects.toThrow("409");
  const stream = await openSocket(server.url, "/v1/stream");
  const { run } = (await server.post("branch", {})).body;
  await stream.next((message) => message.type === "snapshot" && message.run === run);
  await server.post("action", { action: "mute", target: "S3" });
  expect((await server.state()).loops[0]).toMatchObject({ state: "lit", satellite: "S2" });
  await expect(openSocket(server.url, "/v1/adapter")).rejects.toThrow("409");
  expect(await server.stop()).toBe(0);
});

it("goes on switching, with an alarm, when its folder cannot be written", async () => {
  const server = await serve("n4", "--rate", "50000", "--data", join(scratchFile("a-file", ""), "data"));
  const stream = await openSocket(server.url, "/v1/stream");
  await stream.next(({ type }) => type === "handover");
  expect((await server.state()).alarms).toMatchObject([{ kind: "journal-failed", active: true }]);
  expect(server.output()).toMatch(/the journal cannot be written in .*a-file.*ENOTDIR/);
});

it("never simulates a device that an outside adapter has had, or switches it on, whatever runs next in the folder", async () => {
  const folder = newFolder();
  const stateOfS3 = async (server: Served) => (await server.state()).satellites[2]?.transmitter;
  const first = await serve("n4", "--data", folder);
  const adapter = startLoopkeeper(["adapter", "payload", "--server", first.url, "--id", "S3"]);
  await adapter.printed(/Transmitter on/);
  await first.post("action", { action: "mute", target: "S3" });
  await first.stop("SIGKILL");
  await adapter.stop("SIGKILL");

  const second = await serve("n4-flight", "--data", folder);
  expect(second.output()).toMatch(/Waiting for the outside adapters of S3\..*\n {2}Muted: S3/);
  await second.post("load-scenario", { name: "nominal-day" });
  expect(await stateOfS3(second)).toBe("unknown");
  expect((await second.state()).rules.muted).toEqual(["S3"]);
  expect(await second.stop()).toBe(1);
  expect(second.output()).toMatch(/Not confirmed off: S3/);

  const third = await serve("n4-flight", "--data", folder, "--simulate", "S3");
  expect(third.output()).toMatch(
    /is serving nominal-day[\s\S]*going on with the scenario that it was serving last/,
  );
  expect(await stateOfS3(third)).toBe("off");
  await third.stop();

  const fourth = await serve("n4", "--data", folder, "--simulate", "S3");
  expect((await fourth.state()).rules.muted).toEqual(["S3"]);
});

it("goes on with its own run, and not with a branch that was tried in a replay", async () => {
  const folder = newFolder();
  const first = await serve("n4", "--data", folder, "--paused");
  await first.post("clock", { action: "step" });
  await first.post("action", { action: "mute", target: "S3" });
  const { run } = await first.state();
  await first.stop();
  await (await whenServing(startLoopkeeper(["replay", folder, "--port", "0", "--branch"]))).stop();
  expect(await (await serve("n4", "--data", folder)).state()).toMatchObject({
    run,
    rules: { muted: ["S3"] },
  });
});
