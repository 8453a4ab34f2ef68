import { describe, expect, it } from "vitest";
import { RIGCTLD } from "../../../client/adapters/drivers/rigctld.ts";
import { startAdapter } from "../../support/adapters.ts";
import { benchRadio } from "../../support/bench-radio.ts";
import { dummyRadio, startDaemon } from "../../support/hamlib.ts";
import { refusalOfDevice } from "../../support/refusal.ts";
import { icomRadio, yaesuRadio } from "../../support/serial-devices.ts";
import { hasSerialHamlib, serialPort } from "../../support/serial-port.ts";
import { serve } from "../../support/serve.ts";

const IC_756_PRO_III = 3057;
const IC_7000 = 3060;
const IC_706_MK_II_G = 3011;
const IC_910 = 3044;
const IC_7300 = 3073;
const FT_847_UNI = 1038;
const NET_RIGCTL = 2;
const SKANTI_TRP_8255 = 14004;
const BY_COMMAND = ["-P", "RIG"];

describe.skipIf(!hasSerialHamlib)("a radio that cannot be read back", () => {
  it("is switched off and refused if its PTT is only an echo", async () => {
    const icom = await icomRadio(IC_756_PRO_III, ...BY_COMMAND);
    icom.keyed = true;
    expect(await refusalOfDevice("payload", "--rigctld", icom.address)).toMatch(
      /rigctld at .*: Hamlib cannot read PTT from the IC-756PROIII.* add --allow-commanded\./,
    );
    expect([icom.keyed, icom.keyedAtHz]).toEqual([false, []]);
  });

  it.each([
    ["commanded", IC_756_PRO_III, false],
    ["measured", IC_7000, true],
  ])("is keyed with --allow-commanded, and is then %s on model %i", async (evidence, model, isAsked) => {
    const icom = await icomRadio(model, ...BY_COMMAND);
    const { radio, cycled } = benchRadio(
      RIGCTLD,
      icom.endpoint,
      { frequencyHz: 29.4e6 },
      { allowCommanded: true },
    );
    await cycled();
    expect(radio.status()).toMatchObject({ transmitting: true, evidence, fault: null });
    expect([icom.keyedAtHz, icom.pttReadings > 0]).toEqual([[29.4e6], isAsked]);
  });

  it("is refused if its back end claims to read PTT, and never asks the radio", async () => {
    const port = await serialPort("", () => undefined);
    const { endpoint } = await startDaemon("rigctld", FT_847_UNI, ["-r", port]);
    const { radio } = benchRadio(RIGCTLD, endpoint, { frequencyHz: 435e6 });
    expect((await radio.supervisor.refusal).message).toMatch(
      /FT-847UNI without asking it.*--allow-commanded/,
    );
  });

  it("is refused if Hamlib has no command to key it, and still serves as a receiver", async () => {
    const icom = await icomRadio(IC_706_MK_II_G, ...BY_COMMAND);
    const { radio } = benchRadio(RIGCTLD, icom.endpoint, { frequencyHz: 435e6 }, { allowCommanded: true });
    expect((await radio.supervisor.refusal).message).toMatch(/cannot key the IC-706MkIIG.* -P RTS/i);
    const receiver = benchRadio(RIGCTLD, icom.endpoint, { frequencyHz: 145.9e6 }, { transmit: false });
    await receiver.cycled();
    expect([icom.vfoHz[icom.selected], receiver.radio.status().fault]).toEqual([145.9e6, null]);
  });

  it.each([
    ["payload", "S3", "satellites", { transmitting: true }, []],
    ["earth-station", "Quito", "stations", { transmitter: "on" }, ["--transmit", "--uplink-mhz", "28.4"]],
  ] as const)(
    "is shown as commanded (%s), and is switched off by its guard",
    async (kind, id, list, on, more) => {
      const [server, icom] = await Promise.all([serve("n4"), icomRadio(IC_756_PRO_III, ...BY_COMMAND)]);
      const flags = ["--rigctld", icom.address, "--frequency-mhz", "29.4", "--allow-commanded"];
      const adapter = await startAdapter(server, kind, id, ...flags, ...more);
      await expect.poll(() => icom.keyed).toBe(true);
      await expect
        .poll(async () => (await server.state())[list])
        .toContainEqual(expect.objectContaining({ id, ...on, evidence: "commanded" }));
      adapter.child.kill("SIGKILL");
      await expect.poll(() => icom.keyed).toBe(false);
      await adapter.printed(/is now off, unless it is a radio that cannot be read back/);
    },
  );

  it("is refused behind a second daemon, whose cache and radio are hidden", async () => {
    const far = await dummyRadio();
    const near = await startDaemon("rigctld", NET_RIGCTL, ["-r", far.address]);
    expect(await refusalOfDevice("payload", "--rigctld", near.address)).toMatch(
      /NET rigctl back end asks another program.*--allow-commanded/,
    );
  });

  it("is tuned without a reading if Hamlib has none of its frequency", async () => {
    const told: string[] = [];
    // It acknowledges every character.
    const port = await serialPort("", (character) => (told.push(character) ? "\x06" : undefined));
    const { endpoint } = await startDaemon("rigctld", SKANTI_TRP_8255, ["-r", port]);
    const { radio, cycled } = benchRadio(RIGCTLD, endpoint, { frequencyHz: 7.1e6 }, { allowCommanded: true });
    await cycled();
    expect(radio.status()).toMatchObject({ transmitting: true, evidence: "commanded", fault: null });
    expect([radio.status().values, told.join("")]).toEqual([{}, expect.stringContaining("71000")]);
  });

  it("ends an adapter that is running if its daemon comes back unfit", async () => {
    const [server, dummy] = await Promise.all([serve("n4", "--start", "2026-01-01T05:00:00Z"), dummyRadio()]);
    const adapter = await startAdapter(server, "payload", "S3", "--rigctld", dummy.address);
    await dummy.kill();
    await adapter.printed(/nothing listens there/);
    await dummy.restart("-P", "NONE");
    expect([await adapter.exited(), adapter.output()]).toEqual([
      2,
      expect.stringContaining("such as -P RIG"),
    ]);
  });

  it("is taken out of a split that Hamlib cannot see", async () => {
    const icom = await icomRadio(IC_7000, ...BY_COMMAND);
    icom.split = true;
    await benchRadio(RIGCTLD, icom.endpoint, { frequencyHz: 29.4e6 }).cycled();
    expect(icom.keyedAtHz).toEqual([29.4e6]);
  });
});

describe.skipIf(!hasSerialHamlib)("a radio that cannot be tuned while keyed", () => {
  it.each([IC_7000, IC_910])(
    "has no VFOs exchanged while keyed or idle, and is retuned for the next satellite: model %i",
    async (model) => {
      const icom = await icomRadio(model, ...BY_COMMAND);
      const settings = { frequencyHz: 145_900_000, uplinkHz: 435_100_000 };
      const { radio, wanted, reported, cycled } = benchRadio(RIGCTLD, icom.endpoint, settings, {
        transmit: true,
      });
      await cycled();
      expect([icom.keyedAtHz, icom.vfoHz[0], radio.warning]).toEqual([[435_100_000], 145_900_000, null]);

      wanted.settings = { frequencyHz: 145_900_100, uplinkHz: 435_099_700 };
      await cycled();
      expect(radio.warning).toMatch(/cannot be tuned while keyed, .* in uplinkHz and frequencyHz/);
      expect([icom.keyed, icom.keyedAtHz.length]).toEqual([true, 1]);

      wanted.satellite = "S2";
      await cycled();
      expect([icom.keyedAtHz, icom.vfoHz[0], radio.warning]).toEqual([
        [435_100_000, 435_099_700],
        145_900_100,
        null,
      ]);
      expect([...icom.toldWhileKeyed]).toEqual(["1c"]);

      wanted.keyed = false;
      await cycled();
      const { vfoChanges } = icom;
      wanted.settings = { frequencyHz: 145_900_200, uplinkHz: 435_099_400 };
      await cycled();
      expect([icom.vfoChanges, icom.vfoHz[0]]).toEqual([vfoChanges, 145_900_200]);
      expect(reported).toEqual({ faults: new Set(), trip: false });
    },
  );

  // Hamlib 4.6 takes it that the radio does, and 4.5 that it does not. So in each, one of the two follows the shift.
  it("never sends on the downlink, whether or not it selects the transmitter's VFO while keyed", async () => {
    const outcomes = [];
    for (const selectsTransmitter of [false, true]) {
      const icom = Object.assign(await icomRadio(IC_7300, ...BY_COMMAND), { selectsTransmitter });
      const settings = { frequencyHz: 28_100_000, uplinkHz: 50_100_000 };
      const { radio, wanted, reported, cycled } = benchRadio(RIGCTLD, icom.endpoint, settings, {
        transmit: true,
      });
      await cycled();
      wanted.settings = { frequencyHz: 28_100_100, uplinkHz: 50_099_700 };
      await cycled();
      expect([icom.keyed, icom.keyedAtHz, [...reported.faults]]).toEqual([true, [50_100_000], []]);
      outcomes.push({ vfoHz: icom.vfoHz, warning: radio.warning });
    }
    expect(outcomes).toContainEqual({ vfoHz: [28_100_100, 50_099_700], warning: null });
    expect(outcomes).toContainEqual({
      vfoHz: [28_100_000, 50_100_000],
      warning: expect.stringContaining("cannot be tuned while keyed"),
    });
  });

  it("keeps its carrier through a Doppler step that Hamlib drops, says so, and still sees a trip", async () => {
    const yaesu = await yaesuRadio();
    const { radio, wanted, reported, cycled } = benchRadio(RIGCTLD, yaesu.endpoint, {
      frequencyHz: 50_100_000,
    });
    await cycled();
    wanted.settings = { frequencyHz: 50_100_030 };
    await cycled();
    await cycled();
    expect([yaesu.values.get("TX"), yaesu.keyedAtHz]).toEqual(["1", [50_100_000]]);
    expect([radio.warning, radio.status().values]).toEqual([
      expect.stringContaining("no longer follows the Doppler shift in frequencyHz"),
      { frequencyHz: 50_100_000 },
    ]);

    for (wanted.keyed of [false, true]) await cycled();
    expect([yaesu.keyedAtHz, radio.warning]).toEqual([[50_100_000, 50_100_030], null]);
    expect(reported).toEqual({ faults: new Set(), trip: false });

    yaesu.values.set("TX", "0");
    await expect.poll(() => reported.trip).toBe(true);
  });

  it("raises an alarm with the cause, while its loop stays lit", async () => {
    const [server, yaesu] = await Promise.all([serve("n4", "--rate", "5"), yaesuRadio()]);
    const tuning = ["--doppler-site", "Quito", "--frequency-mhz", "100050.1", "--lo-mhz", "100000"];
    const adapter = await startAdapter(server, "payload", "S3", "--rigctld", yaesu.address, ...tuning);
    await adapter.printed(/Transmitter on \(.*cannot be tuned while keyed/);
    await expect.poll(async () => JSON.stringify((await server.state()).alarms)).toContain("cannot be tuned");
    expect([(await server.state()).loops[0]?.state, yaesu.keyedAtHz.length]).toEqual(["lit", 1]);
  });
});
