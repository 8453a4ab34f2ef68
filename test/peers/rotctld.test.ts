import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { beforeHandover, lookOf, startAdapter, watch } from "../support/adapters.ts";
import { dummyRadio, dummyRotator, freePort, hasHamlib } from "../support/hamlib.ts";
import { scratchFile } from "../support/scratch.ts";
import { serve, startLoopkeeper } from "../support/serve.ts";

// From here L1 is low in the north, so the dummy, which starts at 0°, 0° and turns at 6°/s, is soon there.
const SITE = "-20,-38";
const CONFIG = `constellation: { n: 2, loopHours: 4 }
stations: [{ name: Bench, latDeg: -20, lonDeg: -38 }]`;
const C_KM_S = 299_792.458;

/** Only L1 is lit, so that it is the loop that the station is given. */
async function bench(serveFlags: string[], rotatorArgs: string[] = []) {
  const config = scratchFile("bench.yaml", CONFIG);
  const [server, rotator] = await Promise.all([
    serve(config, "--no-adapters", ...serveFlags),
    dummyRotator(...rotatorArgs),
  ]);
  const events = await watch(server);
  await Promise.all(["S2", "S3"].map((id) => startAdapter(server, "payload", id)));
  const start = (...flags: string[]) =>
    startAdapter(
      server,
      "earth-station",
      "Bench",
      "--rotctld",
      rotator.address,
      "--slew-deg-s",
      "6",
      ...flags,
    );
  async function errorDeg() {
    const { time } = await server.state();
    const [position, look] = await Promise.all([rotator.position(), lookOf(SITE, "L1", time)]);
    const azimuthDeg = ((position.azimuthDeg - look.azimuthDeg + 900) % 360) - 180;
    return Math.hypot(azimuthDeg, position.elevationDeg - look.elevationDeg);
  }
  return { server, rotator, events, start, errorDeg, state: () => events.antenna("Bench", "L1") };
}

/** Standing still can only be shown over some time. */
async function turnedDeg(rotator: Awaited<ReturnType<typeof dummyRotator>>) {
  const before = await rotator.position();
  await sleep(300);
  return Math.abs((await rotator.position()).azimuthDeg - before.azimuthDeg);
}

describe.skipIf(!hasHamlib)("an earth station on Hamlib's dummy rotator", () => {
  it("is within 0.5° of the look angle, through a handover and a restart of the daemon", async () => {
    const { server, rotator, events, start, errorDeg, state } = await bench([
      "--paused",
      "--start",
      beforeHandover(60),
    ]);
    await start();
    await expect.poll(state).toBe("locked");
    await expect.poll(errorDeg).toBeLessThan(0.5);
    const from = events.messages.length;
    await server.post("clock", { action: "rate", rate: 60 });
    await server.post("clock", { action: "resume" });
    await events.next(({ type, loop }) => type === "handover" && loop === "L1");
    expect(await errorDeg()).toBeLessThan(0.5);
    expect(events.messages.slice(from).filter((event) => event.state === "off-target")).toEqual([]);
    expect(events.alarmed("device-fault/Bench")).toBe(false);

    await rotator.kill();
    await expect.poll(() => events.alarmed("device-fault/Bench")).toBe(true);
    expect(state()).toBe("unknown");
    await rotator.restart();
    await expect.poll(() => events.alarmed("device-fault/Bench")).toBe(false);
    await expect.poll(state).toBe("locked");
    await expect.poll(errorDeg).toBeLessThan(0.5);
  });

  it("stops a mount that it finds turning, before it has any server", async () => {
    const [rotator, port] = await Promise.all([dummyRotator(), freePort()]);
    await rotator.ask("P 450 90");
    const flags = ["--server", `http://127.0.0.1:${port}`, "--id", "Bench", "--rotctld", rotator.address];
    await startLoopkeeper(["adapter", "earth-station", ...flags]).printed(/No connection/);
    expect(await turnedDeg(rotator)).toBe(0);
  });

  it("stops the mount on exit", async () => {
    const { rotator, start } = await bench(["--paused"], ["-C", "min_az=180"]);
    const adapter = await start();
    await expect.poll(() => turnedDeg(rotator)).toBeGreaterThan(0);
    expect(await adapter.stop()).toBe(0);
    expect(await turnedDeg(rotator)).toBe(0);
  });

  it("drives a mount without feedback, and shows it as unverified", async () => {
    const { start, errorDeg, state } = await bench(["--paused"]);
    await start("--no-feedback");
    await expect.poll(state).toBe("unverified");
    await expect.poll(errorDeg).toBeLessThan(0.5);
    expect(state()).toBe("unverified");
  });

  it("reads the mount's limits, stays within them, and warns of what they cost", async () => {
    const { rotator, events, start, state } = await bench(["--paused"], ["-C", "max_el=4"]);
    await start();
    await expect
      .poll(() => events.fault("Bench"))
      .toMatch(/will be off L1 from .* beyond the mount's limits/);
    await expect.poll(async () => (await rotator.position()).elevationDeg).toBe(4);
    expect(state()).toBe("off-target");
  });

  it("tunes its radio both ways, and keys it only on target with word that the loop is lit", async () => {
    const [{ server, start, state, errorDeg }, radio] = await Promise.all([
      bench(["--start", beforeHandover(600)]),
      dummyRadio(),
    ]);
    await radio.ask("V VFOB");
    const adapter = await start("--rigctld", radio.address, "--transmit");
    await expect.poll(radio.ptt).toBe(1);
    expect(await errorDeg()).toBeLessThan(0.6);
    await expect.poll(state).toBe("locked");
    const { rangeRateKmS } = await lookOf(SITE, "L1", (await server.state()).time);
    expect(rangeRateKmS).toBeLessThan(-0.02);
    expect((await radio.read("f")) - 11_950e6).toBeCloseTo((-11_950e6 * rangeRateKmS) / C_KM_S, -2);
    expect((await radio.read("i")) - 14_250e6).toBeCloseTo((14_250e6 * rangeRateKmS) / C_KM_S, -2);
    await radio.ask("T 0");
    await expect.poll(async () => JSON.stringify((await server.state()).alarms)).toContain("It stays off");
    expect(await radio.ptt()).toBe(0);
    await server.post("action", { action: "unmute", target: "Bench" });
    await expect.poll(radio.ptt).toBe(1);
    await server.stop("SIGKILL");
    await expect.poll(radio.ptt).toBe(0);
    expect(await adapter.stop()).toBe(0);
  });

  it("only listens without --transmit, also on a receiver that has no PTT", async () => {
    const [server, receiver] = await Promise.all([serve("n4", "--paused"), dummyRadio([])]);
    const events = await watch(server);
    await startAdapter(
      server,
      "earth-station",
      "London",
      "--rigctld",
      receiver.address,
      "--frequency-mhz",
      "435",
    );
    await expect.poll(() => events.antenna("London", "L1")).toBe("unverified");
    const { rangeRateKmS } = await lookOf("London", "L1", (await server.state()).time);
    await expect.poll(() => receiver.read("f")).toBe(Math.round(435e6 * (1 - rangeRateKmS / C_KM_S)));
    expect(events.fault("London")).toBeNull();
  });

  it("holds a lockstep run until the mount is on target", async () => {
    const { server, start, errorDeg } = await bench(["--lockstep", "Bench", "--rate", "1000"]);
    await start();
    await expect.poll(async () => (await server.state()).time > "2026-01-01T00:00:02").toBe(true);
    await server.post("clock", { action: "pause" });
    expect(await errorDeg()).toBeLessThan(0.5);
  });
});
