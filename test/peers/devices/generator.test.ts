import { describe, expect, it } from "vitest";
import { SCPI } from "../../../client/adapters/drivers/scpi.ts";
import { benchRadio } from "../../support/bench-radio.ts";
import { generator } from "../../support/generator.ts";
import { refusalOfDevice } from "../../support/refusal.ts";

type Generator = Awaited<ReturnType<typeof generator>>;
const CARRIER_HZ = 1.2e9;

async function bench(setUp: (state: Generator["state"]) => unknown, values: Record<string, unknown> = {}) {
  const device = await generator();
  setUp(device.state);
  const bench = benchRadio(SCPI, device.endpoint, { frequencyHz: CARRIER_HZ }, values);
  await bench.cycled();
  return { ...device, ...bench };
}

describe("a generator's units", () => {
  it("gives the level that was asked for on a generator that was left in volts", async () => {
    const { keyedAt, radio } = await bench((state) => Object.assign(state, { levelUnit: "V" }), {
      levelDbm: 1,
    });
    expect(keyedAt).toEqual([{ hz: CARRIER_HZ, dbm: 1 }]);
    expect(radio.status()).toMatchObject({ transmitting: true, fault: null, values: { levelDbm: 1 } });
  });

  it("refuses one that stays in volts, off and with its level untouched, and names a way out that works", async () => {
    const device = await generator();
    Object.assign(device.state, { levelUnit: "V", lacks: ["UNIT:POW DBM"] });
    const refusal = await refusalOfDevice("payload", "--scpi", device.address, "--level-dbm", "1");
    expect(refusal).toMatch(/scpi at .*: it takes the level in V/);
    expect([device.state.on, device.state.dbm, device.keyedAt]).toEqual([false, -130, []]);
    const scpiCommand = [refusal.match(/--scpi-command "(.*)"/)?.[1]];
    await benchRadio(
      SCPI,
      device.endpoint,
      { frequencyHz: CARRIER_HZ },
      { levelDbm: 1, scpiCommand },
    ).cycled();
    expect(device.keyedAt).toEqual([{ hz: CARRIER_HZ, dbm: 1 }]);
  });

  it("is not keyed when only its answer shows that it took the level in volts", async () => {
    const { keyedAt, radio } = await bench(
      (state) =>
        Object.assign(state, { levelUnit: "V", lacks: ["UNIT:POW?"], answers: { "POW?": () => "1.0 V" } }),
      { levelDbm: 1 },
    );
    expect([keyedAt, radio.status().fault]).toEqual([[], expect.stringContaining("levelDbm reads 13.01")]);
  });

  it("shows a level that it only reads in dBm, and leaves the unit as it is", async () => {
    const { state, radio, cycled } = await bench((state) =>
      Object.assign(state, { levelUnit: "V", dbm: -30 }),
    );
    expect([state.levelUnit, radio.status().values.levelDbm]).toEqual(["V", expect.closeTo(-30, 2)]);
    state.levelUnit = "DBUVEMF";
    await cycled();
    expect([state.on, radio.status().values]).toEqual([true, { frequencyHz: CARRIER_HZ }]);
  });

  it.each([
    ["FREQ?", "1.20000000000GHz"],
    ["FREQ?", "1 200.000 000 MHZ"],
    ["FREQ?", "+1.2E+06kHz"],
    ["POW?", "-20.00dBm"],
    ["POW?", "86.99 dBuV"],
    ["POW?", "22.36mV"],
    ["POW?", "10uW"],
  ])("keys a generator that answers %s with a unit, as in %s", async (query, answer) => {
    const { radio } = await bench((state) => Object.assign(state.answers, { [query]: () => answer }), {
      levelDbm: -20,
    });
    const values = { frequencyHz: CARRIER_HZ, levelDbm: expect.closeTo(-20, 2) };
    expect(radio.status()).toMatchObject({ transmitting: true, fault: null, values });
  });

  it.each(["1.2e9 furlongs", "1200000000,0", "9.91E37"])("takes no frequency from %s", async (answer) => {
    const { keyedAt, radio } = await bench((state) =>
      Object.assign(state.answers, { "FREQ?": () => answer }),
    );
    expect([keyedAt, radio.status().fault]).toEqual([[], expect.stringContaining(answer)]);
  });

  it.each([
    ["that was left in GHz", { frequencyUnit: "GHZ" }, []],
    ["that knows only MHz", { frequencyUnit: "MHZ", lacks: ["UNIT:FREQ?"] }, ["frequency=FREQ {mhz}"]],
    ["without a UNIT subsystem", { lacks: ["UNIT:FREQ?", "UNIT:POW?"] }, []],
    [
      "with an error queue of its own form",
      { lacks: ["UNIT:POW?"], answers: { "SYST:ERR?": () => "0" } },
      [],
    ],
  ])("tunes a generator %s", async (_, oddities, scpiCommand) => {
    const { keyedAt } = await bench((state) => Object.assign(state, oddities), {
      levelDbm: -20,
      scpiCommand,
    });
    expect(keyedAt).toEqual([{ hz: CARRIER_HZ, dbm: -20 }]);
  });
});

describe("a keyed output that is found off", () => {
  it("is a trip also when it went off while the connection was broken", async () => {
    const { state, cut, keyedAt, reported, cycled } = await bench(() => {});
    cut();
    state.on = false;
    await expect.poll(() => reported.trip).toBe(true);
    await cycled();
    expect([state.on, keyedAt.length]).toEqual([false, 1]);
  });

  it("is a trip when it never comes on, and is not keyed again and again", async () => {
    const device = await generator();
    device.state.inhibited = true;
    const endpoint = { ...device.endpoint, timeoutMs: 500 };
    const { radio, reported } = benchRadio(SCPI, endpoint, { frequencyHz: CARRIER_HZ });
    await expect.poll(() => radio.status().fault).toContain("switched off by something else");
    expect([[...reported.faults][0], device.keyedAt.length]).toEqual([
      expect.stringContaining("not come on"),
      1,
    ]);
  });
});
