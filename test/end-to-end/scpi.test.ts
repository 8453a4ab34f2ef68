import { expect, it } from "vitest";
import { beforeHandover, startAdapter, watch } from "../support/adapters.ts";
import { generator } from "../support/generator.ts";
import { refusalOfDevice } from "../support/refusal.ts";
import { serve } from "../support/serve.ts";

it("is off at start, tuned before it comes on at entry, and off on exit", async () => {
  const [server, device] = await Promise.all([
    serve("n4", "--paused", "--start", beforeHandover(1)),
    generator(),
  ]);
  const events = await watch(server);
  const flags = ["--scpi", device.address, "--frequency-mhz", "1200.5", "--level-dbm", "-37.5"];
  const adapter = await startAdapter(server, "payload", "S2", ...flags);
  expect([device.commands[0], device.state.on]).toEqual(["OUTP OFF", false]);
  await server.post("clock", { action: "resume" });
  await events.next(({ type, loop }) => type === "handover" && loop === "L1");
  expect(device.keyedAt).toEqual([{ hz: 1200.5e6, dbm: -37.5 }]);
  expect(await adapter.stop()).toBe(0);
  expect(device.state.on).toBe(false);
  expect(events.messages.filter(({ fault }) => fault)).toEqual([]);
});

it("sends its commands ahead by the device's delays", async () => {
  const [server, device] = await Promise.all([
    serve("n4", "--paused", "--start", beforeHandover(20)),
    generator(),
  ]);
  const events = await watch(server);
  await startAdapter(server, "payload", "S2", "--scpi", device.address, "--on-delay-ms", "3000");
  await server.post("clock", { action: "rate", rate: 5 });
  await server.post("clock", { action: "resume" });
  // The stand-in has no delay, so it is early by 3 s of wall time, less however long the machine took.
  const { time } = await events.next(
    ({ type, satellite, state }) => type === "transmitter" && satellite === "S2" && state === "on",
  );
  expect(time >= beforeHandover(15) && time < beforeHandover(5)).toBe(true);
});

it("takes other command strings, and names the one that the instrument does not know", async () => {
  const [server, device] = await Promise.all([serve("n4"), generator("OUTP2")]);
  const wrong = await startAdapter(server, "payload", "S3", "--scpi", device.address);
  await wrong.printed(/"OUTP OFF" failed: -113,"Undefined header"/);
  expect(await wrong.stop()).toBe(1);
  const commands = ["on=OUTP2 ON", "off=OUTP2 OFF", "read-output=OUTP2?", "complete="];
  const flags = commands.flatMap((command) => ["--scpi-command", command]);
  const right = await startAdapter(server, "payload", "S3", "--scpi", device.address, ...flags);
  await right.printed(/Transmitter on/);
  expect(device.keyedAt).toEqual([{ hz: 11_950e6, dbm: -130 }]);
});

it("never comes on at a frequency that was refused, and recovers by itself", async () => {
  const [server, device] = await Promise.all([serve("n4"), generator()]);
  const events = await watch(server);
  device.state.maxHz = 6e9;
  await startAdapter(server, "payload", "S3", "--scpi", device.address);
  await expect
    .poll(() => device.commands.filter((command) => command.startsWith("FREQ 1")).length)
    .toBeGreaterThan(3);
  expect(events.fault("S3")).toContain('"FREQ 11950000000" failed: -222,"Data out of range"');
  expect(device.keyedAt).toEqual([]);
  device.state.maxHz = 20e9;
  await expect.poll(() => events.fault("S3")).toBeNull();
  expect(device.state.on).toBe(true);
});

it("goes off when the instrument queues an error, its dial is moved or the line is cut, and starts afresh", async () => {
  const [server, device] = await Promise.all([serve("n4"), generator()]);
  const adapter = await startAdapter(server, "payload", "S3", "--scpi", device.address, "--level-dbm", "-20");
  await adapter.printed(/Transmitter on\n$/);
  for (const [upset, cause] of [
    [() => device.state.errors.push('512,"Reference unlocked"'), "off .*Reference unlocked"],
    [() => Object.assign(device.state, { dbm: 10 }), "off .*levelDbm reads 10"],
    [device.cut, "unknown .*closed the connection"],
  ] as const) {
    upset();
    await adapter.printed(new RegExp(`Transmitter ${cause}[^]*Transmitter on\\n$`));
  }
  expect(device.keyedAt).toEqual(Array(4).fill({ hz: 11_950e6, dbm: -20 }));
});

it("does not overrule protection that trips with an error in the queue", async () => {
  const [server, device] = await Promise.all([serve("n4"), generator()]);
  const adapter = await startAdapter(server, "payload", "S3", "--scpi", device.address);
  await adapter.printed(/Transmitter on\n$/);
  device.state.answers["SYST:ERR?"] = () => {
    Object.assign(device.state, { on: false, answers: {} });
    return '617,"Reverse power"';
  };
  await expect
    .poll(async () => JSON.stringify((await server.state()).alarms))
    .toMatch(/Reverse power.*It stays off/);
  expect([device.state.on, device.keyedAt.length]).toEqual([false, 1]);
  for (const action of ["mute", "unmute"]) await server.post("action", { action, target: "S3" });
  await expect.poll(() => device.state.on).toBe(true);
});

it("does without the queries that an instrument lacks, but is never keyed with a reading that fails", async () => {
  const [server, device] = await Promise.all([serve("n4"), generator()]);
  device.state.lacks = ["*OPC?", "*CLS", "POW?"];
  const start = (...flags: string[]) =>
    startAdapter(server, "payload", "S3", "--scpi", device.address, ...flags);
  const asked = (query: string) => device.commands.filter((command) => command === query).length;

  const refusal = await refusalOfDevice("payload", "--scpi", device.address, "--level-dbm", "-20");
  expect(refusal).toContain("levelDbm cannot be read back");
  const mistaken = await start("--scpi-command", "read-level=PWR?", "--timeout-ms", "300");
  await expect.poll(() => asked("PWR?")).toBeGreaterThan(3);
  await mistaken.stop();
  expect(device.keyedAt).toEqual([]);

  const plain = await start();
  await plain.printed(/Transmitter on/);
  expect(await plain.stop()).toBe(0);
  expect(plain.output()).not.toContain("scpi at");
});

it("reports an output that will not go off as on", async () => {
  const [server, device] = await Promise.all([serve("n4", "--start", "2026-01-01T05:00:00Z"), generator()]);
  const events = await watch(server);
  device.state.stuck = true;
  await startAdapter(server, "payload", "S3", "--scpi", device.address, "--timeout-ms", "500");
  await expect.poll(() => events.fault("S3")).toContain("it does not go off");
  expect((await server.state()).satellites[2]).toMatchObject({ id: "S3", transmitting: true });
});
