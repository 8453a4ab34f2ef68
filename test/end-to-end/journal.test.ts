import { execFileSync } from "node:child_process";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { allEvents } from "../../server/runs/journal/event-store.ts";
import { Journal } from "../../server/runs/journal/journal.ts";
import { randomFor } from "../../server/simulation/kernel/random.ts";
import { needProgram } from "../support/needs.ts";
import { scratchFile } from "../support/scratch.ts";
import { MAIN, type Served, serve, startLoopkeeper, startProgram, whenServing } from "../support/serve.ts";
import { type Json, openSocket } from "../support/sockets.ts";

const newFolder = () => join(dirname(scratchFile("empty", "")), "data");
const eventsIn = (messages: Json[]) => messages.filter(({ seq }) => seq !== undefined);

function stored(folder: string) {
  const journal = Journal.toRead(folder);
  const events = [...allEvents(journal.run(), { afterSeq: 0, beforeSeq: Infinity })];
  journal.close();
  return events;
}

async function output(...args: string[]) {
  const program = startLoopkeeper(args);
  expect(await program.exited()).toBe(0);
  return program.output();
}

it("holds every event that a client had received, after kill -9 at 20 random moments", {
  timeout: 400_000,
}, async () => {
  const folder = newFolder();
  const random = randomFor(1, "kills");
  const received: Json[] = [];
  for (let kill = 0; kill < 20; kill++) {
    const server = await serve("n8-four-tracks", "--rate", "100000", "--data", folder);
    const stream = await openSocket(server.url, "/v1/stream");
    await stream.next(({ seq }) => seq !== undefined);
    await sleep(random() * 400);
    await server.stop("SIGKILL");
    received.push(...eventsIn(stream.messages));
    const events = stored(folder);
    expect(events.every(({ seq }, index) => seq === index + 1)).toBe(true);
    expect(received.map(({ seq }) => events[seq - 1])).toEqual(received);
  }
  expect(stored(folder).filter(({ type }) => type === "alarm")).toEqual([]);
});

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

const prlimit = needProgram("prlimit");

describe.skipIf(!prlimit)("when no more can be written", () => {
  it("says at the stop what was not stored, and will not start again without its journal", async () => {
    const folder = newFolder();
    const server = await serve("n4", "--data", folder);
    execFileSync(prlimit ?? "", ["--pid", `${server.child.pid}`, "--fsize=0:"]);
    await server.post("action", { action: "mute", target: "S3" });
    expect(await server.stop()).toBe(1);
    expect(server.output()).toMatch(/A restart will not have its last mutes/);
    for (const bytes of [0, 4096]) {
      const again = startProgram(prlimit ?? "", [
        `--fsize=${bytes}:`,
        process.execPath,
        MAIN,
        "serve",
        "--port",
        "0",
        "--data",
        folder,
      ]);
      expect(await again.exited()).toBe(2);
      expect(again.output()).toMatch(/^The journal in .* cannot be written .*\n$/);
    }
  });

  it("raises an alarm, goes on switching, and stores all that it missed once there is room", async () => {
    const folder = newFolder();
    const server = await serve("n4", "--rate", "50000", "--data", folder);
    const limitFiles = (bytes: string) =>
      execFileSync(prlimit ?? "", ["--pid", `${server.child.pid}`, `--fsize=${bytes}:`]);
    const stream = await openSocket(server.url, "/v1/stream");
    limitFiles("4096");
    const raised = await stream.next(({ kind }) => kind === "journal-failed");
    await stream.next(({ type, seq }) => type === "handover" && seq > raised.seq + 200);
    limitFiles("unlimited");
    await stream.next(({ kind, change }) => kind === "journal-failed" && change === "cleared");
    await server.stop("SIGKILL");
    const [received, events] = [eventsIn(stream.messages), stored(folder)];
    expect(received.map(({ seq }) => events[seq - 1])).toEqual(received);
  });
});
