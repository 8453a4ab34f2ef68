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

  it("is shown as commanded by the server", async () => {
    const [server, icom] = await Promise.all([serve("n4"), icomRadio(IC_756_PRO_III, ...BY_COMMAND)]);
    const flags = ["--rigctld", icom.address, "--frequency-mhz", "29.4", "--allow-commanded"];
    await startAdapter(server, "payload", "S3", ...flags);
    await expect.poll(() => icom.keyed).toBe(true);
    await expect
      .poll(async () => (await server.state()).satellites[2])
      .toMatchObject({ transmitting: true, evidence: "commanded" });
  });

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
  it("has no VFOs exchanged while keyed or idle, and is tuned afresh for the next satellite", async () => {
    const icom = await icomRadio(IC_7000, ...BY_COMMAND);
    const settings = { frequencyHz: 145_900_000, uplinkHz: 435_100_000 };
    const { radio, wanted, reported, cycled } = benchRadio(RIGCTLD, icom.endpoint, settings, {
      transmit: true,
    });
    await cycled();
    expect([icom.keyedAtHz, icom.vfoHz[0], radio.warning]).toEqual([[435_100_000], 145_900_000, null]);

    wanted.settings = { frequencyHz: 145_900_100, uplinkHz: 435_099_700 };
    await cycled();
    expect(radio.warning).toMatch(/cannot be tuned while keyed, so frequencyHz and uplinkHz/);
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
      expect.stringContaining("frequencyHz no longer follows"),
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
