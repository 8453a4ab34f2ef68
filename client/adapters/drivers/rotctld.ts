import type { MountOptions } from "../hardware/hardware-station.ts";
import { type Driver, type FlagGroup, numeric } from "./driver.ts";
import { RotctldProtocol } from "./rotctld-protocol.ts";
import { HARDWARE_FLAGS } from "./shared-flags.ts";

const MOUNT_FLAGS: FlagGroup = {
  heading: "For a mount:",
  kind: "earth-station",
  flags: [
    numeric("--slew-deg-s <DEG>", "the speed of its slower axis (default: the config's)", 0.001, 360),
    numeric(
      "--tolerance-deg <DEG>",
      "how far off is still on target (default: half the beamwidth)",
      0.01,
      90,
    ),
    { usage: "--no-feedback", help: "do not read its position, and show it as unverified" },
  ],
};

export const ROTCTLD: Driver<Omit<MountOptions, "protocol">> = {
  name: "rotctld",
  usualPort: 4533,
  help: "an earth station's mount, through Hamlib",
  kind: "earth-station",
  flagGroups: [HARDWARE_FLAGS, MOUNT_FLAGS],
  mount: ({ feedback, slewDegS, toleranceDeg }) => ({
    protocol: new RotctldProtocol(),
    feedback,
    slewDegS,
    toleranceDeg,
  }),
};
