import { Command } from "commander";
import { expect, it } from "vitest";
import { checkFlags } from "../../../client/adapters/drivers/flag-rules.ts";
import type { SharedValues } from "../../../client/adapters/drivers/shared-flags.ts";
import { controllerFromFlags } from "../../../client/adapters/from-flags.ts";
import { clientToken } from "../../../server/cli/flags/client-token.ts";
import {
  addHardwareFlags,
  chosenDrivers,
  givenFlags,
  siteOrName,
} from "../../../server/cli/flags/hardware-flags.ts";
import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";
import { scratchFile } from "../../support/scratch.ts";

/** Builds the driver without starting it. */
async function controllerFor(kind: DeviceKind, args: string[]) {
  const command = new Command().exitOverride().configureOutput({ writeErr: () => {} });
  addHardwareFlags(command);
  const flags = command.parse(args, { from: "user" }).opts<SharedValues>();
  checkFlags(kind, flags, givenFlags(command));
  return controllerFromFlags({ kind, id: "S1" }, chosenDrivers(command), flags, siteOrName);
}

const SCPI = ["--scpi", "127.0.0.1:1"];
const RADIO = ["--rigctld", "127.0.0.1:1"];

it.each<[DeviceKind, string[], string]>([
  ["payload", ["--rigctld", "localhost"], "--rigctld must be HOST:PORT, such as 127.0.0.1:4532"],
  ["payload", ["--scpi", "127.0.0.1:70000"], "--scpi must be HOST:PORT"],
  ["payload", ["--rotctld", "127.0.0.1:1"], "--rotctld is for an earth station"],
  ["earth-station", SCPI, "--scpi is for a payload"],
  ["payload", [...SCPI, ...RADIO], "cannot be used with"],
  ["payload", [...RADIO, "--level-dbm", "-30"], "--level-dbm needs --scpi"],
  ["payload", ["--max-rate", "5"], "--max-rate needs --rotctld, --rigctld or --scpi"],
  ["payload", [...RADIO, "--precorrect"], "--precorrect needs --doppler-site"],
  ["payload", [...RADIO, "--doppler-site", "95,0"], "latDeg must be at most 90"],
  [
    "earth-station",
    [...RADIO, "--uplink-mhz", "435"],
    "--uplink-mhz needs an earth station with --rigctld and --transmit",
  ],
  ["payload", [...SCPI, "--scpi-command", "on=OUTP ON\n*RST"], "on must be one line"],
  [
    "earth-station",
    [...RADIO, "--rotctld", "127.0.0.1:1", "--transmit", "--no-feedback"],
    "not with --no-feedback",
  ],
  ["payload", [...SCPI, "--allow-commanded"], "--allow-commanded needs --rigctld"],
  ["earth-station", [...RADIO, "--allow-commanded"], "or an earth station with --transmit"],
  ["earth-station", [...RADIO, "--max-on-s", "60"], "--max-on-s needs a payload, or an earth station with"],
  ["payload", [...SCPI, "--scpi-command", "on=OUTP2 ON"], "Give off and read-output for it too"],
  ["payload", [...SCPI, "--scpi-command", "read-output=OUTP? (@3)"], "Give on and off for it too"],
  ["payload", [...SCPI, "--scpi-command", "off="], "off cannot be empty"],
  ["payload", [...SCPI, "--scpi-command", "frequency=FREQ {ghz}"], "must have {hz} or {mhz}"],
  ["payload", [...SCPI, "--scpi-command", "on=OUTP ON;*OPC?"], "must not be a query"],
  ["payload", [...SCPI, "--scpi-command", "levle=POW {dbm}"], 'Did you mean "level"?'],
])("refuses a %s with %j", async (kind, args, cause) => {
  await expect(controllerFor(kind, args)).rejects.toThrow(cause);
});

it("declares what stands behind the adapter", async () => {
  const controller = await controllerFor("earth-station", [
    "--rotctld",
    "[::1]:1",
    ...RADIO,
    "--max-rate",
    "20",
  ]);
  expect(controller.device.traits).toEqual({
    driver: "rotctld + rigctld",
    simulated: false,
    maxRate: 20,
    antennas: 1,
    uplink: false,
  });
});

it.each(["", "two words", "one\ntwo"])("refuses the token file %j without printing it", async (content) => {
  await expect(clientToken(scratchFile("token", content))).rejects.toThrow(/token: this must hold one token/);
});
