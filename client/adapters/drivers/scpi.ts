import { type Driver, type FlagGroup, numeric } from "./driver.ts";
import { scpiCommands } from "./scpi-commands.ts";
import { ScpiProtocol } from "./scpi-protocol.ts";
import { HARDWARE_FLAGS, PAYLOAD_FLAGS, type SharedValues, TUNING_FLAGS } from "./shared-flags.ts";

const COMMAND_HELP = 'replace a command, as in "on=OUTP1 ON"; may be repeated';
const GENERATOR_FLAGS: FlagGroup = {
  heading: "For a signal generator:",
  kind: "payload",
  flags: [
    numeric("--level-dbm <DBM>", "the output level (default: as it is set)", -200, 60),
    { usage: "--scpi-command <NAME=TEXT>", help: COMMAND_HELP, repeatable: true },
  ],
};

export const SCPI: Driver<SharedValues & { levelDbm?: number; scpiCommand?: string[] }> = {
  name: "scpi",
  usualPort: 5025,
  help: "a signal generator as payload",
  kind: "payload",
  flagGroups: [HARDWARE_FLAGS, TUNING_FLAGS, PAYLOAD_FLAGS, GENERATOR_FLAGS],
  radio: ({ stepHz, levelDbm, scpiCommand = [] }) => ({
    protocol: new ScpiProtocol(scpiCommands(scpiCommand, "--scpi-command"), stepHz, levelDbm !== undefined),
    levelDbm,
  }),
};
