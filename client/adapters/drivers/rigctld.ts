import { InputError } from "../../../shared/errors/input-error.ts";
import type { RadioOptions } from "../hardware/radio-protocol.ts";
import { type Driver, type FlagGroup, numeric } from "./driver.ts";
import { RigctldProtocol } from "./rigctld-protocol.ts";
import { HARDWARE_FLAGS, MAX_MHZ, PAYLOAD_FLAGS, type SharedValues, TUNING_FLAGS } from "./shared-flags.ts";

interface RigctldValues extends SharedValues {
  readonly allowCommanded?: boolean;
  readonly transmit?: boolean;
  readonly uplinkMhz?: number;
  readonly uplinkLoMhz?: number;
}

const KEYING_FLAGS: FlagGroup<RigctldValues> = {
  heading: "For a radio that is keyed:",
  flags: [
    { usage: "--allow-commanded", help: "key it even if it cannot be read back, and show it as commanded" },
  ],
  check({ allowCommanded, maxOnS, transmit }, kind): void {
    const flag = (allowCommanded && "--allow-commanded") || (maxOnS && "--max-on-s");
    if (flag && kind === "earth-station" && !transmit)
      throw new InputError(`${flag} needs a payload, or an earth station with --transmit.`);
  },
};

const UPLINK_FLAGS: FlagGroup<{ transmit?: boolean; feedback: boolean }> = {
  heading: "For an earth station's radio:",
  kind: "earth-station",
  requires: "--transmit",
  flags: [
    { usage: "--transmit", help: "key it while the antenna is on a lit loop (default: receive only)" },
    numeric("--uplink-mhz <MHZ>", "the uplink carrier (default: the config's)", 0.001, MAX_MHZ),
    numeric("--uplink-lo-mhz <MHZ>", "the oscillator of a converter on the uplink", 0, MAX_MHZ),
  ],
  check({ transmit, feedback }): void {
    if (!transmit || feedback) return;
    throw new InputError(
      "--transmit keys only once the mount reads back on target, so not with --no-feedback.",
    );
  },
};

export const RIGCTLD: Driver<RigctldValues> = {
  name: "rigctld",
  usualPort: 4532,
  help: "a payload's or an earth station's radio, through Hamlib",
  flagGroups: [HARDWARE_FLAGS, TUNING_FLAGS, KEYING_FLAGS, PAYLOAD_FLAGS, UPLINK_FLAGS],
  radio({ stepHz, allowCommanded = false, transmit, uplinkMhz, uplinkLoMhz }, kind): RadioOptions {
    const use = kind === "payload" ? "transmitter" : transmit ? "duplex" : "receiver";
    return {
      protocol: new RigctldProtocol({ use, stepHz, allowCommanded }),
      allowCommanded,
      uplink: transmit ? { carrierMHz: uplinkMhz, loMHz: uplinkLoMhz } : undefined,
    };
  },
};
