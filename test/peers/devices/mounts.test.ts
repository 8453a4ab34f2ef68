import { describe, expect, it, onTestFinished } from "vitest";
import { RotctldProtocol } from "../../../client/adapters/drivers/rotctld-protocol.ts";
import { DeviceSocket } from "../../../client/adapters/hardware/device-socket.ts";
import { lookOf, startAdapter, watch } from "../../support/adapters.ts";
import { dummyRadio, startDaemon } from "../../support/hamlib.ts";
import { refusalOfDevice } from "../../support/refusal.ts";
import { scratchFile } from "../../support/scratch.ts";
import { gs232Mount } from "../../support/serial-devices.ts";
import { hasSerialHamlib, serialPort } from "../../support/serial-port.ts";
import { serve } from "../../support/serve.ts";

const GS_232B = 603;
const GS_232B_AZIMUTH = 611;
const GS_232B_ELEVATION = 612;
const EASYCOMM_I = 201;
const CONTROLLER_FLAGS = ["--slew-deg-s", "90", "--tolerance-deg", "2"];

/** Each satellite crosses the station's meridian some minutes after the start. */
const THROUGH_NORTH = { loopHours: 4, site: "latDeg: 35.68, lonDeg: 135.5", start: "02:26", rate: "300" };
const THROUGH_SOUTH = { loopHours: 8, site: "latDeg: 80, lonDeg: 135", start: "04:30", rate: "900" };

/** Lets the clock run, once the mount is on the satellite. */
async function follow({ loopHours, site, start, rate }: typeof THROUGH_NORTH, mount: { address: string }) {
  const config = `epoch: 2026-01-01T00:00:00Z
constellation: { n: 2, loopHours: ${loopHours}, trackLongitudesDeg: [0] }
stations: [{ name: Bench, ${site} }]`;
  const clock = ["--paused", "--rate", rate, "--start", `2026-01-01T${start}:00Z`];
  const server = await serve(scratchFile("bench.yaml", config), ...clock);
  const flags = ["--rotctld", mount.address, "--max-rate", rate, ...CONTROLLER_FLAGS];
  const adapter = await startAdapter(server, "earth-station", "Bench", ...flags);
  await adapter.printed(/L\d locked/);
  await server.post("clock", { action: "resume" });
  return adapter;
}

const widestTurnDeg = (azimuthsDeg: number[]) => Math.max(...azimuthsDeg) - Math.min(...azimuthsDeg);

describe.skipIf(!hasSerialHamlib)("a mount behind a GS-232", () => {
  it("follows a satellite through north without a full turn", async () => {
    const mount = await gs232Mount(GS_232B, "-C", "max_el=90");
    const adapter = await follow(THROUGH_NORTH, mount);
    await expect.poll(() => mount.azimuthDeg).toSatisfy((deg: number) => deg > 180 && deg < 360);
    expect(widestTurnDeg(mount.azimuthsDeg)).toBeLessThan(20);
    expect(adapter.output()).not.toContain("will be off");
  });

  it("says so if it starts near a satellite and leaves it, for the turn of the cable that lasts the pass", async () => {
    const mount = await gs232Mount(GS_232B, "-C", "max_el=90");
    mount.elevationDeg = 71;
    const adapter = await follow(THROUGH_NORTH, mount);
    await adapter.printed(/will be off L\d while the mount unwinds now/);
    await expect.poll(() => mount.azimuthDeg).toBeGreaterThan(350);
  });

  it("announces the turn at south that a controller with South Zero has to make", async () => {
    const mount = await gs232Mount(GS_232B, "-C", "min_az=0,max_az=360,max_el=90,south_zero=1");
    const adapter = await follow(THROUGH_SOUTH, mount);
    await adapter.printed(/will be off L\d from .* must unwind/);
    await expect.poll(() => widestTurnDeg(mount.azimuthsDeg)).toBeGreaterThan(300);
  });

  it("needs no turn at south if that controller has an overlap", async () => {
    const mount = await gs232Mount(GS_232B, "-C", "max_el=90,south_zero=1");
    await follow(THROUGH_SOUTH, mount);
    await expect.poll(() => mount.azimuthDeg).toBeLessThan(360);
    expect([mount.azimuthsDeg[0], widestTurnDeg(mount.azimuthsDeg) < 20]).toEqual([364, true]);
  });

  it.each([
    ["-C min_az=0,max_az=360 -o 20", [-20, 340, 0, 180], [0, 360]],
    ["-C min_az=10,max_az=350,max_el=90 -o -20.3 -O 3.3", [30.3, 370.3, -3.3, 86.7], [10, 350]],
    ["-o 7", [-7, 443, 0, 180], [0, 450]],
    ["-C max_az=360,south_zero=1 -o 20", [160, 520, 0, 180], [0, 360]],
    ["-C min_az=-170,max_az=170", [-170, 170, 0, 180], [190, 170]],
  ])("reaches both end stops with %s, and leaves the daemon as it was", async (args, limitsDeg, stopsDeg) => {
    const mount = await gs232Mount(GS_232B, ...args.split(" "));
    const stateBefore = await mount.ask("\\dump_state", 6);
    const [protocol, socket] = [new RotctldProtocol(), new DeviceSocket(mount.endpoint)];
    onTestFinished(() => socket.close());
    const limits = await protocol.readLimits(socket);
    expect(Object.values(limits)).toEqual(limitsDeg.map((deg) => expect.closeTo(deg, 2)));
    for (const { azimuthDeg, elevationDeg } of [
      { azimuthDeg: limits.minAzimuthDeg, elevationDeg: limits.minElevationDeg },
      { azimuthDeg: limits.maxAzimuthDeg, elevationDeg: limits.maxElevationDeg },
    ]) {
      await protocol.turnTo(socket, { azimuthDeg, elevationDeg });
      const read = await protocol.readPose(socket);
      expect(Math.cos((((read?.azimuthDeg ?? Number.NaN) - azimuthDeg) * Math.PI) / 180)).toBeCloseTo(1, 5);
      expect(read?.elevationDeg).toBeCloseTo(elevationDeg, 1);
    }
    expect([mount.azimuthsDeg, await mount.ask("\\dump_state", 6)]).toEqual([stopsDeg, stateBefore]);
  });

  it.each([601, 602, 605, 606, 607, 608, 609, GS_232B_AZIMUTH])(
    "is sent no azimuth below 0° as model %i",
    async (model) => {
      const socket = new DeviceSocket((await gs232Mount(model)).endpoint);
      onTestFinished(() => socket.close());
      expect(await new RotctldProtocol().readLimits(socket)).toMatchObject({
        minAzimuthDeg: 0,
        maxAzimuthDeg: 450,
      });
    },
  );

  it.each([
    ["with an offset, at an azimuth beyond its stated limits", GS_232B, "-C min_az=0,max_az=360 -o 20", 20],
    ["in azimuth alone, if its limits leave it no elevation", GS_232B, "-C max_el=0", 0],
    ["in azimuth alone, if its model has no other axis", GS_232B_AZIMUTH, "-C max_el=90", 0],
  ])("locks %s, and is stopped by its guard", async (_, model, args, offsetDeg) => {
    const [server, mount] = await Promise.all([
      serve("n4", "--paused"),
      gs232Mount(model, ...args.split(" ")),
    ]);
    const events = await watch(server);
    const flags = ["--rotctld", mount.address, ...CONTROLLER_FLAGS];
    const adapter = await startAdapter(server, "earth-station", "Tokyo", ...flags);
    const [, loop = ""] = await adapter.printed(/(L\d) locked/);
    const look = await lookOf("Tokyo", loop, (await server.state()).time);
    const turnedBy = (mount.elevationDeg > 90 ? 180 : 0) + offsetDeg;
    expect(Math.cos(((mount.azimuthDeg - turnedBy - look.azimuthDeg) * Math.PI) / 180)).toBeCloseTo(1, 3);
    expect([look.elevationDeg > 10, mount.elevationDeg === 0]).toEqual([true, offsetDeg === 0]);
    expect([events.antenna("Tokyo", loop), events.fault("Tokyo")]).toEqual(["locked", null]);
    const { stops } = mount;
    adapter.child.kill("SIGKILL");
    await expect.poll(() => mount.stops).toBeGreaterThan(stops);
  });

  it("is refused if it turns only in elevation", async () => {
    const { address } = await gs232Mount(GS_232B_ELEVATION);
    expect(await refusalOfDevice("earth-station", "--rotctld", address)).toContain(
      "does not turn in azimuth",
    );
  });
});

it.skipIf(!hasSerialHamlib)("refuses an uplink behind a mount that gives no position", async () => {
  const port = await serialPort("\n", () => undefined);
  const [mount, radio] = await Promise.all([startDaemon("rotctld", EASYCOMM_I, ["-r", port]), dummyRadio()]);
  await radio.ask("T 1");
  const flags = ["--rotctld", mount.address, "--rigctld", radio.address, "--transmit"];
  expect(await refusalOfDevice("earth-station", ...flags)).toMatch(
    /gives no position.* Leave out --transmit/,
  );
  expect(await radio.ptt()).toBe(0);
});
