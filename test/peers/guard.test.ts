import { once } from "node:events";
import { cpSync, rmSync, symlinkSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, onTestFinished } from "vitest";
import { beforeHandover, startAdapter, watch } from "../support/adapters.ts";
import { guardRuns, guardsIn } from "../support/guards.ts";
import { dummyRadio, dummyRotator, freePort, hasHamlib } from "../support/hamlib.ts";
import { secretOf, tokensText } from "../support/host.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";
import { LOOPKEEPER, type Started, serve, startLoopkeeper, startProgram } from "../support/serve.ts";
import { standIn } from "../support/stand-in.ts";

/** Longer than a guard's pause between two tries, and than an adapter's between two readings. */
const A_WHILE_MS = 700;

const payloadArgs = (url: string, id: string, ...flags: string[]) => [
  ...["adapter", "payload", "--server", url, "--id", id],
  ...flags,
];
const noServer = async () => `http://127.0.0.1:${await freePort()}`;

function guardOf(adapter: Started): number {
  const pid = guardsIn(adapter.output()).at(-1);
  if (pid === undefined || !guardRuns(pid)) throw new Error(`No guard runs:\n${adapter.output()}`);
  return pid;
}

/** S3 on a dummy radio, which is keyed. */
async function keyed(radioArgs?: string[]) {
  const [server, radio] = await Promise.all([serve("n4"), dummyRadio(radioArgs)]);
  const start = () => startAdapter(server, "payload", "S3", "--rigctld", radio.address);
  const adapter = await start();
  await adapter.printed(/Transmitter on/);
  return { server, radio, adapter, start, guard: guardOf(adapter) };
}

/** A signal generator with its output on channel 2, which serves one connection and turns away or queues others. */
async function oneConnectionGenerator(others: "refused" | "queued") {
  const state = { on: false, hz: "1", keyings: 0 };
  const answers: Record<string, () => string> = {
    "OUTP2?": () => (state.on ? "1" : "0"),
    "FREQ?": () => state.hz,
    "POW?": () => "-40",
    "UNIT:POW?": () => "DBM",
    "*OPC?": () => "1",
    "SYST:ERR?": () => '0,"No error"',
  };
  let free: Promise<unknown> = Promise.resolve();
  const server = createServer({ noDelay: true, pauseOnConnect: true }, (socket) => {
    const closed = new Promise((done) => socket.on("error", () => {}).on("close", done));
    free = free.then(() => {
      createInterface({ input: socket })
        .on("error", () => {})
        .on("line", (command) => {
          const [header, value = ""] = command.split(" ");
          if (header === "OUTP2") state.on = value === "ON";
          if (header === "FREQ") state.hz = value;
          if (command === "OUTP2 ON") state.keyings++;
          if (answers[command]) socket.write(`${answers[command]()}\n`);
        });
      return closed;
    });
  });
  if (others === "refused") server.maxConnections = 1;
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const commands = ["on=OUTP2 ON", "off=OUTP2 OFF", "read-output=OUTP2?"];
  const address = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { state, flags: ["--scpi", address, ...commands.flatMap((each) => ["--scpi-command", each])] };
}

describe.skipIf(!hasHamlib)("when an adapter dies", () => {
  it("its guard switches the radio off, says so and leaves, also behind a daemon that wants a VFO named", async () => {
    const { radio, adapter, guard } = await keyed(["-P", "RIG", "--vfo"]);
    expect(await radio.read("t currVFO")).toBe(1);
    await adapter.stop("SIGKILL");
    expect(await radio.read("t currVFO")).toBe(0);
    expect(adapter.output()).toContain(`the adapter has ended, and rigctld at ${radio.address} is now off`);
    await expect.poll(() => guardRuns(guard)).toBe(false);
  });

  it("its guard outlives the whole process group, and a service manager's SIGTERM", async () => {
    const [server, radio] = await Promise.all([serve("n4"), dummyRadio()]);
    const args = payloadArgs(server.url, "S3", "--rigctld", radio.address);
    const adapter = startProgram("setsid", [process.execPath, ...LOOPKEEPER, ...args]);
    await adapter.printed(/Transmitter on/);
    for (const signal of ["SIGTERM", "SIGHUP", "SIGINT"]) process.kill(guardOf(adapter), signal);
    process.kill(-Number(adapter.child.pid), "SIGKILL");
    await expect.poll(radio.ptt).toBe(0);
  });

  it("one that is started at once keys the radio again, and has a guard of its own", async () => {
    const { server, radio, adapter, guard, start } = await keyed();
    adapter.child.kill("SIGKILL");
    const [next] = await Promise.all([start(), adapter.exited()]);
    await next.printed(/Transmitter on/);
    await expect.poll(() => guardRuns(guard)).toBe(false);
    await sleep(A_WHILE_MS);
    expect([await radio.ptt(), (await server.state()).rules.trips ?? []]).toEqual([1, []]);
    await next.stop("SIGKILL");
    expect(await radio.ptt()).toBe(0);
  });

  it("a station's mount is stopped and its uplink goes off, each whatever becomes of the other", async () => {
    const [radio, rotator, url] = await Promise.all([dummyRadio(), dummyRotator(), noServer()]);
    const flags = ["--rigctld", radio.address, "--transmit", "--rotctld", rotator.address];
    const adapter = startLoopkeeper(["adapter", "earth-station", "--server", url, "--id", "Quito", ...flags]);
    await adapter.printed(/No connection/);
    adapter.child.kill("SIGSTOP");
    await Promise.all([radio.ask("T 1"), rotator.ask("P 450 90")]);
    rotator.signal("SIGSTOP");
    adapter.child.kill("SIGKILL");
    await expect.poll(radio.ptt).toBe(0);
    rotator.signal("SIGCONT");
    await expect.poll(() => guardsIn(adapter.output()).some(guardRuns)).toBe(false);
    const stoppedAt = await rotator.position();
    await sleep(300);
    expect(await rotator.position()).toEqual(stoppedAt);
    expect(stoppedAt.azimuthDeg).toBeLessThan(450);
  });

  it("its guard sends the off although the handshake fails", async () => {
    const { radio, adapter } = await keyed();
    adapter.child.kill("SIGSTOP");
    await radio.kill();
    const commands: string[] = [];
    const mute = createServer((socket) =>
      createInterface({ input: socket.on("error", () => {}) })
        .on("error", () => {})
        .on("line", (line) =>
          commands.push(line) && line.includes("chk_vfo") ? socket.destroy() : undefined,
        ),
    );
    onTestFinished(() => void mute.close());
    await once(mute.listen(Number(radio.address.split(":")[1]), "127.0.0.1"), "listening");
    adapter.child.kill("SIGKILL");
    await expect.poll(() => commands).toContain("T 0");
  });

  it("its guard waits for a daemon that is down, without holding the adapter's output open", async () => {
    const { radio, adapter, guard } = await keyed();
    await radio.kill();
    await adapter.stop("SIGKILL");
    expect(adapter.output()).toMatch(/not confirmed off: nothing listens there.* goes on trying for 60 s/);
    process.kill(guard, "SIGSTOP");
    await radio.restart();
    await radio.ask("T 1");
    process.kill(guard, "SIGCONT");
    await expect.poll(radio.ptt).toBe(0);
    await expect.poll(() => guardRuns(guard)).toBe(false);
  });

  it("a guard that comes late leaves the next adapter's radio on", async () => {
    const { radio, adapter, guard, start } = await keyed();
    process.kill(guard, "SIGSTOP");
    adapter.child.kill("SIGKILL");
    const next = await start();
    await next.printed(/Transmitter on/);
    process.kill(guard, "SIGCONT");
    await expect.poll(() => guardRuns(guard)).toBe(false);
    expect(await radio.ptt()).toBe(1);
  });

  it("a guard that waits for an answer gives way to the next adapter", async () => {
    const [silent, url] = await Promise.all([standIn(() => undefined), noServer()]);
    const args = payloadArgs(url, "S3", "--rigctld", silent.address, "--timeout-ms", "60000");
    const first = startLoopkeeper(args);
    await expect.poll(() => silent.commands).toHaveLength(1);
    const guard = guardOf(first);
    first.child.kill("SIGKILL");
    await expect.poll(() => silent.commands).toHaveLength(2);
    await startLoopkeeper(args).printed(/Guarded by/);
    await expect.poll(() => guardRuns(guard)).toBe(false);
  });
});

describe.skipIf(!hasHamlib)("when an adapter freezes", () => {
  it("the radio goes off, and stays off as a trip when the adapter wakes", async () => {
    const { server, radio, adapter } = await keyed();
    const events = await watch(server);
    adapter.child.kill("SIGSTOP");
    await expect.poll(radio.ptt).toBe(0);
    await expect.poll(() => events.alarmed("adapter-silent/S3")).toBe(true);
    const from = events.messages.length;
    adapter.child.kill("SIGCONT");
    await expect
      .poll(async () => (await server.state()).rules.trips?.[0]?.reason ?? "")
      .toMatch(/its adapter was frozen for [\d.]+ s while it was on/);
    await sleep(A_WHILE_MS);
    expect(await radio.ptt()).toBe(0);
    const reports = events.messages
      .slice(from)
      .filter(({ type, satellite }) => type === "transmitter" && satellite === "S3");
    expect(reports.map(({ state }) => state)).toEqual(["off"]);
  });

  it("a blocked event loop counts as a freeze, and the mount is stopped", async () => {
    // Any azimuth within these limits is a minute's turn from where the dummy starts.
    const [server, rotator] = await Promise.all([serve("n4"), dummyRotator("-C", "min_az=360")]);
    const block = scratchFile(
      "block.cjs",
      'process.on("SIGWINCH", () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0));',
    );
    const flags = ["--server", server.url, "--id", "London", "--rotctld", rotator.address];
    const adapter = startLoopkeeper(["adapter", "earth-station", ...flags], {
      NODE_OPTIONS: `--require ${block}`,
    });
    await expect.poll(async () => (await rotator.position()).azimuthDeg).toBeGreaterThan(0);
    adapter.child.kill("SIGWINCH");
    await adapter.printed(/the adapter is frozen, and rotctld at \S+ is now stopped/);
    const stoppedAt = await rotator.position();
    await sleep(300);
    expect(await rotator.position()).toEqual(stoppedAt);
  });

  it("it does not key a window that was withdrawn meanwhile, and being off is no trip", async () => {
    const [server, radio] = await Promise.all([
      serve("n4", "--paused", "--start", beforeHandover(2)),
      dummyRadio(),
    ]);
    const events = await watch(server);
    const adapter = await startAdapter(server, "payload", "S2", "--rigctld", radio.address);
    await server.post("clock", { action: "resume" });
    await sleep(200);
    adapter.child.kill("SIGSTOP");
    await expect.poll(() => events.alarmed("adapter-silent/S2")).toBe(true);
    await server.post("action", { action: "mute", target: "S2" });
    adapter.child.kill("SIGCONT");
    await adapter.printed(/was frozen[\s\S]*Connected to/);
    await sleep(A_WHILE_MS);
    expect(adapter.output()).not.toContain("Transmitter on");
    expect(events.fault("S2")).toBeNull();
    await server.post("action", { action: "unmute", target: "S2" });
    await expect.poll(radio.ptt).toBe(1);
  });
});

describe("with an instrument that takes one connection", () => {
  it.each(["refused", "queued"] as const)(
    "a frozen adapter is killed to free it (others are %s)",
    async (others) => {
      const [server, { state, flags }] = await Promise.all([serve("n4"), oneConnectionGenerator(others)]);
      const adapter = await startAdapter(server, "payload", "S3", ...flags);
      await expect.poll(() => state.on).toBe(true);
      await adapter.stop("SIGSTOP");
      expect(adapter.output()).toContain("may hold the device's only connection, so it is killed");
      await expect.poll(() => state).toMatchObject({ on: false, keyings: 1 });
    },
  );
});

describe.skipIf(!hasHamlib)("the guard itself", () => {
  it("is replaced when it is killed or frozen, while the radio stays on", async () => {
    const { radio, adapter, guard } = await keyed();
    process.kill(guard, "SIGKILL");
    await adapter.printed(/The guard ended with SIGKILL. Starting another.\nGuarded by/);
    const second = guardOf(adapter);
    process.kill(second, "SIGSTOP");
    await adapter.printed(/The guard does not answer. Starting another.\nGuarded by/);
    expect([guardRuns(second), await radio.ptt()]).toEqual([false, 1]);
    await adapter.stop("SIGKILL");
    expect(await radio.ptt()).toBe(0);
  });

  it("is gone when the adapter has stopped, unless the radio is not confirmed off", async () => {
    const { radio, adapter, guard, start } = await keyed();
    expect([await adapter.stop(), guardRuns(guard)]).toEqual([0, false]);
    const next = await start();
    const nextGuard = guardOf(next);
    await radio.kill();
    expect([await next.stop(), guardRuns(nextGuard)]).toEqual([1, true]);
  });

  it("is a condition of running: without one the adapter switches off and exits, or touches nothing", async () => {
    const [server, radio] = await Promise.all([serve("n4"), dummyRadio()]);
    const copy = scratchFolder();
    cpSync("dist/bin", join(copy, "bin"), { recursive: true });
    for (const name of ["package.json", "node_modules"]) symlinkSync(resolve(name), join(copy, name));
    const args = [
      join(copy, "bin/loopkeeper.js"),
      ...payloadArgs(server.url, "S3", "--rigctld", radio.address),
    ];
    const adapter = startProgram(process.execPath, args);
    await adapter.printed(/Transmitter on/);
    rmSync(join(copy, "bin/guard-main.js"));
    process.kill(guardOf(adapter), "SIGKILL");
    expect([await adapter.exited(), await radio.ptt()]).toEqual([2, 0]);
    expect(adapter.output()).toMatch(/No guard can be started: .*guard-main.js ended .* --no-guard/);

    await radio.ask("T 1");
    expect([await startProgram(process.execPath, args).exited(), await radio.ptt()]).toEqual([2, 1]);
  });
});

describe.skipIf(!hasHamlib)("a second adapter", () => {
  async function refused(args: string[]) {
    const second = startLoopkeeper(args);
    expect(await second.exited()).toBe(2);
    expect(second.output()).toContain("Nothing was sent to the device.");
    return second.output();
  }

  it("touches nothing under the same command, another id or another spelling, with or without a server", async () => {
    const { server, radio, adapter } = await keyed();
    const port = radio.address.split(":")[1];
    const again = (url: string, id: string, host: string, ...flags: string[]) =>
      refused(payloadArgs(url, id, "--rigctld", `${host}:${port}`, ...flags));
    expect(await again(server.url, "S3", "127.0.0.1")).toContain("another adapter has payload S3");
    const holder = `another adapter has it as payload S3 (process ${adapter.child.pid})`;
    expect(await again(server.url, "S2", "LocalHost")).toContain(holder);
    expect(await again(await noServer(), "S3", "[::ffff:127.0.0.1]", "--no-guard")).toContain(holder);
    expect(await radio.ptt()).toBe(1);
    expect(adapter.output()).toMatch(/Transmitter on\n$/);
  });

  it("touches nothing when the server has its satellite's adapter elsewhere, which an adapter's token may ask", async () => {
    const tokens = scratchFile("tokens.yaml", tokensText());
    const [server, device] = await Promise.all([serve("n4", "--tokens", tokens), standIn(() => undefined)]);
    const args = payloadArgs(server.url, "S2", "--token-file", scratchFile("token", secretOf("adapter")));
    await startLoopkeeper(args).printed(/Connected to/);
    expect(await refused([...args, "--scpi", device.address])).toContain("has payload S2");
    expect(device.commands).toEqual([]);
  });

  it("is refused while the first is frozen, though the first had switched off without any server", async () => {
    const [radio, url] = await Promise.all([dummyRadio(), noServer()]);
    await radio.ask("T 1");
    const args = payloadArgs(url, "S3", "--rigctld", radio.address);
    const first = startLoopkeeper(args);
    await first.printed(/No connection/);
    expect(await radio.ptt()).toBe(0);
    first.child.kill("SIGSTOP");
    expect(await refused(args)).toContain("is frozen. End that one first");
  });
});
