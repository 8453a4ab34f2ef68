import { describe, expect, it } from "vitest";
import { beforeHandover, HANDOVER, lookOf, startAdapter, watch } from "../support/adapters.ts";
import { dummyRadio, hasHamlib } from "../support/hamlib.ts";
import { refusalOfDevice } from "../support/refusal.ts";
import { LOOPKEEPER, serve, startProgram } from "../support/serve.ts";

const C_KM_S = 299_792.458;

/** S3 on a dummy radio, in the middle of its window. */
async function inMidPass(radioArgs?: string[], ...flags: string[]) {
  const [server, radio] = await Promise.all([serve("n4"), dummyRadio(radioArgs)]);
  const events = await watch(server);
  const adapter = await startAdapter(server, "payload", "S3", "--rigctld", radio.address, ...flags);
  return { server, radio, events, adapter };
}

describe.skipIf(!hasHamlib)("a payload on Hamlib's dummy radio", () => {
  it("changes PTT at entry and exit, as a separate connection reads it", async () => {
    const [server, outgoing, incoming] = await Promise.all([
      serve("n4", "--paused", "--start", beforeHandover(2)),
      dummyRadio(),
      dummyRadio(),
    ]);
    const events = await watch(server);
    await incoming.ask("T 1");
    await Promise.all([
      startAdapter(server, "payload", "S3", "--rigctld", outgoing.address),
      startAdapter(server, "payload", "S2", "--rigctld", incoming.address),
    ]);
    const both = async () => [await outgoing.ptt(), await incoming.ptt()];
    await expect.poll(both).toEqual([1, 0]);
    await server.post("clock", { action: "resume" });
    const handover = await events.next(({ type, loop }) => type.startsWith("handover") && loop === "L1");
    expect(handover).toMatchObject({ type: "handover", time: HANDOVER, outgoing: "S3", incoming: "S2" });
    expect(handover.switchErrorMs).toBeGreaterThanOrEqual(0);
    expect(await both()).toEqual([0, 1]);
    expect(await incoming.read("f")).toBe(11_950e6);
  });

  it.each([
    ["lowers the frequency of a receding satellite", [], -1],
    ["raises it with --precorrect, so that the site hears the carrier", ["--precorrect"], 1],
  ])("%s", async (_, flags, sign) => {
    const time = beforeHandover(60);
    const site = "78.23,15.39,500";
    const [server, radio, { rangeRateKmS }] = await Promise.all([
      serve("n4", "--paused", "--start", time),
      dummyRadio(),
      lookOf(site, "L1", time),
    ]);
    const tuning = ["--doppler-site", flags.length > 0 ? site : "Svalbard", "--lo-mhz", "10750", ...flags];
    await startAdapter(server, "payload", "S3", "--rigctld", radio.address, ...tuning);
    await expect.poll(radio.ptt).toBe(1);
    expect(rangeRateKmS).toBeGreaterThan(0.05);
    expect((await radio.read("f")) - 1200e6).toBeCloseTo((sign * 11_950e6 * rangeRateKmS) / C_KM_S, -0.5);
  });

  it("raises an alarm when the daemon is killed in mid-pass, and clears it when it is back", async () => {
    const { server, radio, events } = await inMidPass();
    await expect.poll(radio.ptt).toBe(1);
    expect(events.alarmed("device-fault/S3")).toBe(false);
    await radio.kill();
    await expect.poll(() => events.alarmed("device-fault/S3")).toBe(true);
    expect((await server.state()).satellites[2]).toMatchObject({ id: "S3", transmitter: "unknown" });
    await radio.restart();
    await expect.poll(radio.ptt).toBe(1);
    await expect.poll(() => events.alarmed("device-fault/S3")).toBe(false);
    await expect.poll(async () => (await server.state()).loops[0]?.state).toBe("lit");
  });

  it("times out on a frozen daemon, and switches off what was withdrawn meanwhile", async () => {
    const { server, radio, events } = await inMidPass(undefined, "--timeout-ms", "700");
    await expect.poll(radio.ptt).toBe(1);
    radio.signal("SIGSTOP");
    await expect
      .poll(() => events.fault("S3"))
      .toMatch(/rigctld at 127.0.0.1:\d+: it did not answer .* in 700 ms/);
    await server.post("clock", { action: "jump", time: "2026-01-01T05:00:00Z" });
    radio.signal("SIGCONT");
    await expect.poll(() => events.fault("S3")).toBeNull();
    expect(await radio.ptt()).toBe(0);
  });

  it("goes off on exit, and says so when it cannot be sure", async () => {
    const { server, radio, adapter } = await inMidPass();
    await expect.poll(radio.ptt).toBe(1);
    adapter.child.kill("SIGTSTP");
    await adapter.printed(/A suspended adapter could not switch off/);
    expect(await adapter.stop("SIGTERM")).toBe(0);
    expect(await radio.ptt()).toBe(0);

    const second = await startAdapter(server, "payload", "S3", "--rigctld", radio.address);
    await radio.kill();
    expect(await second.stop()).toBe(1);
    expect(second.output()).toMatch(/Not confirmed off or still: rigctld at .* Check the hardware/);
  });

  it("stays keyed when an adapter with --no-guard is killed", async () => {
    const { radio, events, adapter } = await inMidPass(undefined, "--no-guard");
    await expect.poll(radio.ptt).toBe(1);
    await adapter.stop("SIGKILL");
    await expect.poll(() => events.alarmed("adapter-silent/S3")).toBe(true);
    expect(await radio.ptt()).toBe(1);
  });

  it("does not overrule whoever switches it off, but does whoever switches it on", async () => {
    const { server, radio, events, adapter } = await inMidPass();
    await adapter.printed(/Transmitter on/);
    await radio.ask("T 0");
    await adapter.printed(/switched off by something else/);
    await expect.poll(async () => JSON.stringify((await server.state()).alarms)).toContain("It stays off");
    await radio.ask("T 1");
    await expect.poll(radio.ptt).toBe(0);
    expect(events.alarmed("device-fault/S3")).toBe(true);
    await server.post("action", { action: "unmute", target: "S3" });
    await expect.poll(radio.ptt).toBe(1);
    await expect.poll(() => events.alarmed("device-fault/S3")).toBe(false);
  });

  it("obeys an operator's mute, and keeps the server from a rate that it cannot follow", async () => {
    const { server, radio, adapter } = await inMidPass();
    expect(adapter.output()).toContain("holds its rate to at most 5");
    const { status, body } = await server.post("clock", { action: "rate", rate: 6 });
    expect([status, body.error]).toEqual([
      400,
      expect.stringContaining("payload S3 can follow a rate of at most 5"),
    ]);
    for (const [action, before] of [
      ["mute", 1],
      ["unmute", 0],
    ] as const) {
      await expect.poll(radio.ptt).toBe(before);
      await server.post("action", { action, target: "S3" });
      await expect.poll(radio.ptt).toBe(1 - before);
    }
  });

  it("fails no window by a jump inside it, and is not keyed in split", async () => {
    const { server, radio, events, adapter } = await inMidPass();
    await adapter.printed(/Transmitter on/);
    await server.post("clock", { action: "jump", time: "2026-01-01T01:00:00Z" });
    await adapter.printed(/T01:\S* Transmitter off.*Transmitter on/s);
    // Hamlib changes split only while PTT is off.
    await server.post("action", { action: "mute", target: "S3" });
    await adapter.printed(/Transmitter off\n$/);
    await radio.ask("S 1 VFOB");
    await events.next(({ fault }) => /its split is on/.test(fault));
    expect(events.messages.filter(({ stage }) => stage === "failed")).toEqual([]);
    await server.post("action", { action: "unmute", target: "S3" });
    await expect.poll(async () => [await radio.read("s"), await radio.ptt()]).toEqual([0, 1]);
  });

  it("goes off when the npx that runs it is killed, and on any signal that would end it", async () => {
    const [server, radio] = await Promise.all([serve("n4"), dummyRadio()]);
    const flags = ["--rigctld", radio.address];
    const command = [
      process.execPath,
      ...LOOPKEEPER,
      "adapter",
      "payload",
      "--server",
      server.url,
      "--id",
      "S3",
      ...flags,
    ];
    // As npx does: a shell that stays between, and these variables.
    const env = { npm_lifecycle_event: "npx", npm_lifecycle_script: "'loopkeeper'" };
    const shell = startProgram("sh", ["-c", '"$@"; exit', "sh", ...command], env);
    await shell.printed(/Transmitter on/);
    await shell.stop("SIGTERM");
    expect(await radio.ptt()).toBe(0);

    const adapter = await startAdapter(server, "payload", "S3", ...flags);
    await adapter.printed(/Transmitter on/);
    expect([await adapter.stop("SIGUSR2"), await radio.ptt()]).toEqual([0, 0]);
  });

  it("works with a daemon that wants a VFO named", async () => {
    const { radio, adapter } = await inMidPass(["-P", "RIG", "--vfo"]);
    await adapter.printed(/Transmitter on/);
    expect([await radio.read("t currVFO"), await radio.read("f currVFO")]).toEqual([1, 11_950e6]);
  });

  it("says how to start a daemon that has no PTT, whatever is allowed", async () => {
    const { address } = await dummyRadio(["-P", "NONE"]);
    for (const flags of [[], ["--allow-commanded"]])
      expect(await refusalOfDevice("payload", "--rigctld", address, ...flags)).toContain("such as -P RIG");
  });

  it("switches at the exact instant in lockstep, however slow the radio", async () => {
    const [server, outgoing, incoming] = await Promise.all([
      serve("n4", "--lockstep", "S2,S3", "--rate", "1000", "--start", beforeHandover(5)),
      dummyRadio(),
      dummyRadio(),
    ]);
    const events = await watch(server);
    await Promise.all([
      startAdapter(server, "payload", "S3", "--rigctld", outgoing.address),
      startAdapter(server, "payload", "S2", "--rigctld", incoming.address),
    ]);
    const handover = await events.next(({ type, loop }) => type.startsWith("handover") && loop === "L1");
    expect(handover).toMatchObject({ type: "handover", time: HANDOVER, switchErrorMs: 0, gapMs: 0 });
    expect([await outgoing.ptt(), await incoming.ptt()]).toEqual([0, 1]);
    await server.stop("SIGKILL");
    await expect.poll(incoming.ptt).toBe(0);
  });
});
