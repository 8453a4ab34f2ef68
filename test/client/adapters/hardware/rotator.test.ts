import { expect, it, onTestFinished } from "vitest";
import { RotctldProtocol } from "../../../../client/adapters/drivers/rotctld-protocol.ts";
import { Rotator } from "../../../../client/adapters/hardware/rotator.ts";
import { standIn } from "../../../support/stand-in.ts";

const LIMITS =
  "Minimum Azimuth: 0\nMaximum Azimuth: 360\nMinimum Elevation: 0\nMaximum Elevation: 90\nRPRT 0";

/** A mount that arrives at once, behind a `rotctld` whose answers `override` can replace. */
async function rig(
  override: (command: string) => string | undefined,
  wanted = { azimuthDeg: 120, elevationDeg: 40 },
) {
  let position = ["0", "0"];
  const device = await standIn((command) => {
    const answer = override(command);
    if (answer !== undefined) return answer;
    if (command === "+\\dump_state") return LIMITS;
    if (command === "+p") return `Azimuth: ${position[0]}\nElevation: ${position[1]}\nRPRT 0`;
    if (command.startsWith("+P")) position = command.split(" ").slice(1);
    return "RPRT 0";
  });
  const rotator = new Rotator(
    new RotctldProtocol(),
    device.endpoint,
    { wanted: () => wanted, toleranceDeg: () => 0.5 },
    true,
  );
  const faults = new Set<string | null>();
  rotator.supervisor.start(() => faults.add(rotator.fault));
  onTestFinished(() => rotator.supervisor.close().catch(() => {}));
  return { rotator, faults, commands: device.commands };
}

it("is not disengaged by a run of errors: it stops, retries and recovers", async () => {
  let errors = 4;
  const { rotator, faults, commands } = await rig((command) =>
    command.startsWith("+P") && errors-- > 0 ? "RPRT -5" : undefined,
  );
  await expect.poll(() => rotator.pose).toEqual({ azimuthDeg: 120, elevationDeg: 40 });
  expect([...faults]).toEqual([
    expect.stringContaining("the device did not answer the daemon (RPRT -5)"),
    null,
  ]);
  expect(commands[commands.findIndex((command) => command.startsWith("+P")) + 1]).toBe("S");
});

it("drives a mount whose daemon says that it has no position", async () => {
  const { rotator, faults } = await rig((command) => (command === "+p" ? "get_pos:\nRPRT -11" : undefined));
  await rotator.supervisor.settled();
  expect([rotator.pose, rotator.heading?.azimuthDeg, [...faults]]).toEqual([undefined, 120, [null]]);
});

it("stops a mount that does not turn, and tries it again", async () => {
  let jammed = true;
  const { rotator, commands } = await rig((command) =>
    jammed && command.startsWith("+P") ? "RPRT 0" : undefined,
  );
  await expect.poll(() => rotator.fault).toContain("the mount does not turn");
  await expect.poll(() => commands.filter((command) => command !== "+p").at(-1)).toBe("S");
  jammed = false;
  await expect.poll(() => [rotator.fault, rotator.pose?.azimuthDeg]).toEqual([null, 120]);
});

it.each([
  ["Azimuth: nan\nElevation: 0\nRPRT 0", 'has no number for "Azimuth"'],
  ["Azimuth: 1\nElevation: 2\nRPRT 0\nRPRT 0", 'it sent "RPRT 0" unasked'],
  ["Azimuth: 1", 'it did not answer "+p" in 1000 ms'],
])("believes no position from the answer %j", async (answer, cause) => {
  const { rotator } = await rig((command) => (command === "+p" ? answer : undefined));
  await expect.poll(() => rotator.fault).toContain(cause);
  expect(rotator.pose).toBeUndefined();
});

it("never sends an angle that is no number", async () => {
  const { rotator, commands } = await rig(() => undefined, { azimuthDeg: Number.NaN, elevationDeg: 0 });
  await expect.poll(() => rotator.fault).toContain("cannot be worked out");
  expect(commands.join()).not.toMatch(/nan/i);
});
