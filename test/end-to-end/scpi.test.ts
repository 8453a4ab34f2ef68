import { expect, it } from "vitest";
import { beforeHandover, startAdapter, watch } from "../support/adapters.ts";
import { serve } from "../support/serve.ts";
import { standIn } from "../support/stand-in.ts";

/** As SCPI has it, a wrong command is not answered: it only leaves an entry in the error queue. */
async function generator(output = "OUTP") {
  const state = {
    on: true,
    hz: 1e9,
    dbm: -130,
    maxHz: 20e9,
    stuck: false,
    lacks: [] as string[],
    errors: ['-350,"Queue overflow"'],
  };
  const keyedAt: { hz: number; dbm: number }[] = [];
  const device = await standIn((command) => {
    const [header, value = ""] = command.split(" ");
    if (state.lacks.includes(command)) return void state.errors.push('-113,"Undefined header"');
    if (header === `${output}?`) return state.on ? "1" : "0";
    if (header === "FREQ?") return state.hz.toExponential(11).toUpperCase();
    if (header === "POW?") return state.dbm.toExponential(4);
    if (header === "*OPC?") return "+1";
    if (header === "SYST:ERR?") return state.errors.shift() ?? '+0,"No error"';
    if (header === "*CLS") state.errors = [];
    else if (header === output) state.on = value === "ON" || state.stuck;
    else if (header === "POW") state.dbm = Number(value);
    else if (header !== "FREQ") state.errors.push('-113,"Undefined header"');
    else if (Number(value) > state.maxHz) state.errors.push('-222,"Data out of range"');
    else state.hz = Number(value);
    if (command === `${output} ON`) keyedAt.push({ hz: state.hz, dbm: state.dbm });
    return undefined;
  });
  return { ...device, state, keyedAt };
}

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
  Object.assign(device.state, { on: false, errors: ['617,"Reverse power"'] });
  await adapter.printed(/Reverse power.*(switched off by something else|Transmitter on)/s);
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

  const levelled = await start("--level-dbm", "-20");
  await levelled.printed(/levelDbm cannot be read back/);
  await levelled.stop();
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
