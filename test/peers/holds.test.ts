import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import type { Score } from "../../shared/protocol/score.ts";
import { beforeHandover, startAdapter, watch } from "../support/adapters.ts";
import { dummyRadio, dummyRotator, hasHamlib } from "../support/hamlib.ts";
import { needProgram } from "../support/needs.ts";
import { scratchFile } from "../support/scratch.ts";
import { icomRadio } from "../support/serial-devices.ts";
import { hasSerialHamlib } from "../support/serial-port.ts";
import { type Served, type Started, serve } from "../support/serve.ts";
import { newFolder } from "../support/stored.ts";

const prlimit = needProgram("prlimit");
/** Several times what an adapter takes to key a dummy radio once it has orders to. */
const TIME_TO_KEY_MS = 1000;
const IC_7300 = 3073;

type Radio = Awaited<ReturnType<typeof dummyRadio>>;

/** Puts a radio in the place of a satellite, or of a station's uplink. */
function startRadioAdapter(server: Served, id: string, address: string, ...flags: string[]) {
  const [kind, use] = /^S\d/.test(id) ? ["payload", []] : ["earth-station", ["--transmit"]];
  return startAdapter(server, kind, id, "--rigctld", address, ...use, ...flags);
}

async function attachRadio(server: Served, id: string, ...flags: string[]) {
  const radio = await dummyRadio();
  return { radio, adapter: await startRadioAdapter(server, id, radio.address, ...flags) };
}

async function attachKeyed(server: Served, id: string, ...flags: string[]) {
  const attached = await attachRadio(server, id, ...flags);
  await expect.poll(attached.radio.ptt).toBe(1);
  return attached;
}

async function act(server: Served, action: string, target: string) {
  const { status, body } = await server.post("action", { action, target });
  expect({ status, body }).toMatchObject({ status: 200 });
  return body;
}

async function staysOff(radio: Radio) {
  for (const endMs = performance.now() + TIME_TO_KEY_MS; performance.now() < endMs; await sleep(20))
    expect(await radio.ptt()).toBe(0);
}

const connections = (adapter: Started) => adapter.output().split("Connected to").length;

/** Stops a server, starts another at its address, and waits until the adapter has found that one. */
async function replace(server: Served, adapter: Started, args: string[], signal?: NodeJS.Signals) {
  const before = connections(adapter);
  await server.stop(signal);
  const next = await serve(...args, "--port", new URL(server.url).port);
  await expect.poll(() => connections(adapter)).toBeGreaterThan(before);
  return next;
}

const tripped = async (server: Served) =>
  (await server.state()).rules.trips?.map(({ device }) => device) ?? [];
const uplinkOf = async (server: Served, station: string) =>
  (await server.state()).stations.find(({ id }) => id === station)?.transmitter;
const scoreOf = async (server: Served) => (await server.post("exercise", {})).body.score as Score;
const scenarioFile = (scenario: object) =>
  scratchFile("scenario.json", JSON.stringify({ config: "n4", ...scenario }));

async function finalScore(server: Served) {
  await expect.poll(async () => (await scoreOf(server)).finished).toBe(true);
  return scoreOf(server);
}

describe.skipIf(!hasHamlib)("a radio that someone has switched off", () => {
  async function switchedOff(...serveArgs: string[]) {
    const server = await serve("n4", ...serveArgs);
    const { radio, adapter } = await attachKeyed(server, "S3");
    await adapter.printed(/Transmitter on/);
    await radio.ask("T 0");
    await expect.poll(() => tripped(server)).toEqual(["S3"]);
    return { server, radio, adapter };
  }

  it("stays off through a restart of the server, and a killed one's successor in a new folder, until it is unmuted", async () => {
    const data = ["--data", newFolder()];
    const { server, radio, adapter } = await switchedOff(...data);
    const second = await replace(server, adapter, ["n4", ...data]);
    await staysOff(radio);
    const third = await replace(second, adapter, ["n4", "--data", newFolder()], "SIGKILL");
    await staysOff(radio);
    expect((await third.state()).alarms).toContainEqual(
      expect.objectContaining({ id: "device-fault/S3", active: true }),
    );
    await act(third, "unmute", "S3");
    await expect.poll(radio.ptt).toBe(1);
  });

  it.skipIf(!hasSerialHamlib).each([
    ["S3", "SIGINT"],
    ["Quito", "SIGINT"],
    ["Quito", "SIGKILL"],
  ] as const)(
    "stays off as %s if the server gets %s before the adapter's next reading",
    async (id, signal) => {
      const args = ["n4", "--data", newFolder()];
      const server = await serve(...args);
      const icom = await icomRadio(IC_7300, "-P", "RIG");
      const carriers = ["--frequency-mhz", "28.1", ...(id === "Quito" ? ["--uplink-mhz", "50.1"] : [])];
      const adapter = await startRadioAdapter(server, id, icom.address, ...carriers);
      await expect.poll(() => icom.keyed).toBe(true);
      const readings = icom.pttReadings + 3;
      await expect.poll(() => icom.pttReadings, { interval: 2 }).toBeGreaterThan(readings);
      icom.keyed = false;
      const next = await replace(server, adapter, args, signal);
      await sleep(TIME_TO_KEY_MS);
      expect([icom.keyedAtHz.length, await tripped(next)]).toEqual([1, [id]]);
    },
  );

  it("stays off through a paused server's freeze, a jump and a new adapter", async () => {
    const { server, radio, adapter } = await switchedOff("--paused");
    server.child.kill("SIGSTOP");
    await adapter.printed(/No connection/);
    server.child.kill("SIGCONT");
    await adapter.printed(/No connection[\s\S]*Connected to/);
    await staysOff(radio);
    await server.post("clock", { action: "jump", time: "2026-01-01T00:10:00Z" });
    await staysOff(radio);
    await adapter.stop();
    await startAdapter(server, "payload", "S3", "--rigctld", radio.address);
    await staysOff(radio);
  });
});

describe.skipIf(!hasHamlib)("an operator's mute of a radio", () => {
  it("outlasts a scenario that is resumed and releases the satellite", async () => {
    const data = ["--data", newFolder()];
    const timeline = [
      { at: 0, action: "inhibit", target: "S3" },
      { at: 2, action: "release", target: "S3" },
    ];
    const drill = ["--scenario", scenarioFile({ duration: "10m", timeline }), "--paused", ...data];
    const first = await serve(...drill);
    const { radio, adapter } = await attachRadio(first, "S3");
    await first.post("clock", { action: "step" });
    const inhibited = async (server: Served) => (await server.state()).rules.inhibited;
    await expect.poll(() => inhibited(first)).toEqual(["S3"]);
    const plain = await replace(first, adapter, ["n4", ...data]);
    await act(plain, "mute", "S3");
    const resumed = await replace(plain, adapter, drill);
    expect(await inhibited(resumed)).toEqual(["S3"]);
    await resumed.post("clock", { action: "resume" });
    await expect.poll(() => inhibited(resumed)).toEqual([]);
    await staysOff(radio);
    await act(resumed, "unmute", "S3");
    await expect.poll(radio.ptt).toBe(1);
  });

  it("is kept although it was made in a scenario, before the radio's adapter had come", async () => {
    const flags = ["--no-adapters", "--data", newFolder()];
    const first = await serve("--scenario", scenarioFile({ duration: 60 }), "--paused", ...flags);
    await act(first, "mute", "all");
    await first.stop();
    await staysOff((await attachRadio(await serve("n4", ...flags), "S3")).radio);
  });

  it("gets through an injected link fault", async () => {
    const server = await serve("n4");
    const { radio } = await attachKeyed(server, "S3");
    expect((await server.post("inject-fault", { fault: "commands-lost", target: "S3" })).status).toBe(200);
    await act(server, "mute", "S3");
    await expect.poll(radio.ptt).toBe(0);
  });

  it.skipIf(!prlimit)("is answered as not stored when nothing can be written, and still holds", async () => {
    const data = ["--data", newFolder()];
    const server = await serve("n4", ...data);
    const { radio, adapter } = await attachKeyed(server, "S3");
    execFileSync(prlimit ?? "", ["--pid", `${server.child.pid}`, "--fsize=0:"]);
    expect(await act(server, "mute", "S3")).toMatchObject({ stored: false });
    await expect.poll(radio.ptt).toBe(0);
    await replace(server, adapter, ["n4", ...data], "SIGKILL");
    await staysOff(radio);
  });

  it.skipIf(!prlimit)(
    "is stored although the journal cannot grow, so that a new adapter stays off",
    async () => {
      const data = ["--data", newFolder()];
      const server = await serve("n4", ...data);
      const { radio, adapter } = await attachKeyed(server, "S3");
      execFileSync(prlimit ?? "", ["--pid", `${server.child.pid}`, "--fsize=4096:"]);
      expect((await act(server, "mute", "S3")).stored).not.toBe(false);
      await server.stop("SIGKILL");
      await adapter.stop();
      await startAdapter(await serve("n4", ...data), "payload", "S3", "--rigctld", radio.address);
      await staysOff(radio);
    },
  );
});

describe.skipIf(!hasHamlib)("a station's uplink", () => {
  it("goes off by a mute of it or of all, and when it is taken out", async () => {
    const server = await serve("n4");
    const { radio } = await attachKeyed(server, "Quito");
    const both = async () => [await radio.ptt(), await uplinkOf(server, "Quito")];
    for (const [off, on, target] of [
      ["mute", "unmute", "Quito"],
      ["take-out", "put-back", "Quito"],
      ["mute", "unmute", "all"],
    ] as const) {
      await act(server, off, target);
      await expect.poll(both).toEqual([0, "off"]);
      await act(server, on, target);
      await expect.poll(both).toEqual([1, "on"]);
    }
    expect([await server.stop(), await radio.ptt()]).toEqual([0, 0]);
  });

  it("stays off after a trip, although the server and the adapter are both killed", async () => {
    const args = ["n4", "--data", newFolder()];
    const server = await serve(...args);
    const { radio, adapter } = await attachKeyed(server, "Quito");
    await expect.poll(() => uplinkOf(server, "Quito")).toBe("on");
    await radio.ask("T 0");
    await expect.poll(() => tripped(server)).toEqual(["Quito"]);
    // An action is answered only once the holds are on the disk.
    await act(server, "mute", "S1");
    await Promise.all([server.stop("SIGKILL"), adapter.stop("SIGKILL")]);
    await startAdapter(
      await serve(...args),
      "earth-station",
      "Quito",
      "--rigctld",
      radio.address,
      "--transmit",
    );
    await staysOff(radio);
  });

  it("is a critical alarm when its adapter is lost, and is named at the stop as not confirmed off", async () => {
    const server = await serve("n4");
    const { radio, adapter } = await attachKeyed(server, "Quito", "--no-guard");
    await adapter.stop("SIGKILL");
    await expect
      .poll(async () => (await server.state()).alarms)
      .toContainEqual(expect.objectContaining({ id: "adapter-silent/Quito", severity: "critical" }));
    expect([await server.stop(), await radio.ptt()]).toEqual([1, 1]);
    expect(server.output()).toContain("Not confirmed off: Quito.");
    expect(server.output()).not.toContain("is muted");
  });
});

describe.skipIf(!hasHamlib)("a radio that its adapter has left on", () => {
  async function leftOn(id: string) {
    const server = await serve("n4");
    const { adapter } = await attachKeyed(server, id, "--no-guard");
    const shown = async () => {
      const { satellites, stations } = await server.state();
      return [...satellites, ...stations].find((device) => device.id === id);
    };
    await expect
      .poll(shown)
      .toMatchObject({ transmitter: "on", evidence: expect.not.stringMatching("simulated") });
    await adapter.stop("SIGKILL");
    await expect.poll(() => silentAlarm(server, id)).toMatchObject({ active: true });
    return server;
  }
  const silentAlarm = async (server: Served, id: string) =>
    (await server.state()).alarms.find((alarm) => alarm.id === `adapter-silent/${id}`);
  const loadTundra = (server: Served) =>
    server.post("load-scenario", {
      name: "tundra",
      text: JSON.stringify({ config: "tundra", duration: 60 }),
    });

  it("is not forgotten by a run that has no such satellite", async () => {
    const server = await leftOn("S12");
    expect((await loadTundra(server)).status).toBe(200);
    expect(await silentAlarm(server, "S12")).toMatchObject({ active: true, severity: "critical" });
    expect((await server.post("open-replay", {})).status).toBe(200);
    expect(await server.stop()).toBe(1);
    expect(server.output()).toContain("Not confirmed off: S12.");
  });

  it("is an alarm at once in a scenario that has yet to start", async () => {
    const server = await leftOn("S3");
    await server.post("load-scenario", { name: "no-start" });
    expect(await silentAlarm(server, "S3")).toMatchObject({ active: true, severity: "critical" });
  });

  it("is not confirmed off by an adapter that has only the station's mount", async () => {
    const [server, rotator] = await Promise.all([leftOn("Quito"), dummyRotator()]);
    await startAdapter(server, "earth-station", "Quito", "--rotctld", rotator.address);
    await expect
      .poll(async () => (await silentAlarm(server, "Quito"))?.message)
      .toContain("was not seen off");
    expect(await server.stop()).toBe(1);
    expect(server.output()).toContain("Not confirmed off: Quito.");
  });

  it("is not confirmed off by a model in its place", async () => {
    const server = await leftOn("S3");
    await startAdapter(server, "payload", "S3");
    await expect.poll(async () => (await silentAlarm(server, "S3"))?.message).toContain("was not seen off");
    expect(await server.stop()).toBe(1);
    expect(server.output()).toContain("Not confirmed off: S3.");
  });

  it("is settled by a real adapter, which leaves it off for a model to take over", async () => {
    const server = await leftOn("S3");
    await (await attachKeyed(server, "S3")).adapter.stop();
    await startAdapter(server, "payload", "S3");
    await expect.poll(() => silentAlarm(server, "S3")).toMatchObject({ active: false });
    expect(await server.stop()).toBe(0);
  });
});

describe.skipIf(!hasHamlib)("while lockstep waits for a slewing mount", () => {
  it("orders and reports do not wait for time to move", async () => {
    const [server, rotator] = await Promise.all([
      serve("n4", "--lockstep", "London", "--paused"),
      // Any azimuth within these limits is a minute's turn from where the dummy starts.
      dummyRotator("-C", "min_az=360"),
    ]);
    const [payload, uplink] = await Promise.all([attachKeyed(server, "S3"), attachKeyed(server, "Quito")]);
    await startAdapter(server, "earth-station", "London", "--rotctld", rotator.address);
    await server.post("clock", { action: "resume" });
    await expect.poll(async () => (await rotator.position()).azimuthDeg).toBeGreaterThan(1);
    const { time } = await server.state();
    const seen = async () => {
      const { satellites, stations } = await server.state();
      const shown = ["S3", "Quito"].map((name) => [...satellites, ...stations].find(({ id }) => id === name));
      return {
        ptt: [await payload.radio.ptt(), await uplink.radio.ptt()],
        shown: shown.map((each) => each?.transmitter),
      };
    };
    await act(server, "mute", "all");
    await expect.poll(seen).toEqual({ ptt: [0, 0], shown: ["off", "off"] });
    await act(server, "unmute", "S3");
    await expect.poll(seen).toEqual({ ptt: [1, 0], shown: ["on", "off"] });
    expect((await server.state()).time).toBe(time);
  });
});

describe.skipIf(!hasHamlib)("a scenario with a real radio", () => {
  it("switches it off when it ends inside its window, and an uplink too", async () => {
    const server = await serve("--scenario", scenarioFile({ duration: 1 }), "--paused");
    const attached = await Promise.all([attachKeyed(server, "S3"), attachKeyed(server, "Quito")]);
    await server.post("clock", { action: "resume" });
    await finalScore(server);
    await expect.poll(() => Promise.all(attached.map(({ radio }) => radio.ptt()))).toEqual([0, 0]);
    expect((await scoreOf(server)).unknownS).toBe(0);
    await server.post("clock", { action: "step" });
    await staysOff(attached[0].radio);
  });

  it.each([
    ["though its guard switches off", [], 0],
    ["and has no guard", ["--no-guard"], 1],
  ])("cannot pass when the adapter is killed 2 s before its handover, %s", async (_name, flags, ptt) => {
    const scenario = { start: beforeHandover(2), duration: 3.5, expect: [{ metric: "overlapS", max: 0 }] };
    const server = await serve("--scenario", scenarioFile(scenario), "--paused");
    const { radio, adapter } = await attachKeyed(server, "S3", ...flags);
    await server.post("clock", { action: "resume" });
    await adapter.stop("SIGKILL");
    const score = await finalScore(server);
    expect(await radio.ptt()).toBe(ptt);
    expect(score).toMatchObject({ passed: false, expectations: [{ metric: "overlapS", passed: false }] });
    expect(score.loops[0]?.unknownS).toBeGreaterThan(1);
  });

  it("cannot prove that an uplink obeyed its mute once its adapter is killed", async () => {
    const expected = [
      { metric: "alarms", alarm: "uplink-on", max: 0 },
      { metric: "unknownS", max: 0 },
      { metric: "outsideLoopS", max: 0 },
    ];
    const scenario = {
      duration: 1.5,
      timeline: [{ at: 1, action: "mute", target: "Quito" }],
      expect: expected,
    };
    const server = await serve("--scenario", scenarioFile(scenario), "--paused");
    const { radio, adapter } = await attachKeyed(server, "Quito", "--no-guard");
    await adapter.stop("SIGKILL");
    await server.post("clock", { action: "resume" });
    const { expectations } = await finalScore(server);
    expect([await radio.ptt(), ...expectations.map(({ passed }) => passed)]).toEqual([1, false, false, true]);
  });

  it.each([
    ["before the scenario ends", "1500"],
    ["only after it has ended", "20000"],
  ])("is unknown from its last reading if its daemon hangs, and times out %s", async (_name, timeoutMs) => {
    const scenario = { duration: 4, expect: [{ metric: "darkS", max: 3 }] };
    const server = await serve("--scenario", scenarioFile(scenario), "--paused");
    const { radio } = await attachKeyed(server, "S3", "--timeout-ms", timeoutMs);
    await sleep(TIME_TO_KEY_MS);
    await server.post("clock", { action: "resume" });
    radio.signal("SIGSTOP");
    const score = await finalScore(server).finally(() => radio.signal("SIGCONT"));
    expect(score.passed).toBe(false);
    expect(score.loops[0]?.unknownS).toBeGreaterThan(3);
  });

  it("has a problem in its score when the radio takes over a satellite that was to have failed", async () => {
    const timeline = [{ at: 0, fault: "satellite-failed", target: "S3" }];
    const scenario = { duration: 2, timeline, expect: [{ metric: "overlapS", max: 0 }] };
    const server = await serve("--scenario", scenarioFile(scenario), "--paused");
    await server.post("clock", { action: "step" });
    await expect.poll(async () => (await server.post("exercise", {})).body.faults).toHaveLength(1);
    await attachKeyed(server, "S3");
    await server.post("clock", { action: "resume" });
    expect(await finalScore(server)).toMatchObject({
      passed: false,
      problems: [expect.stringMatching(/S3.*cannot act out satellite-failed/)],
    });
  });
});

describe.skipIf(!hasHamlib)("--max-on-s", () => {
  it.each(["S3", "Quito"])(
    "trips %s while the clock is paused, and counts afresh after an unmute",
    async (id) => {
      const server = await serve("n4", "--paused");
      const events = await watch(server);
      const { radio } = await attachKeyed(server, id, "--max-on-s", "2");
      await expect.poll(radio.ptt).toBe(0);
      await expect.poll(() => events.alarmed(`device-fault/${id}`)).toBe(true);
      expect((await server.state()).rules.trips).toMatchObject([
        { device: id, reason: expect.stringContaining("keyed for 2 s, which is the limit of --max-on-s") },
      ]);
      await staysOff(radio);
      await act(server, "unmute", id);
      await expect.poll(radio.ptt).toBe(1);
      await expect.poll(radio.ptt).toBe(0);
    },
  );

  it("trips an uplink only until the loop's next pass", async () => {
    const server = await serve("n4", "--paused", "--start", beforeHandover(1));
    const { radio } = await attachKeyed(server, "Quito", "--max-on-s", "2");
    await expect.poll(() => tripped(server)).toEqual(["Quito"]);
    await expect.poll(radio.ptt).toBe(0);
    await server.post("clock", { action: "resume" });
    await expect.poll(radio.ptt).toBe(1);
  });
});
