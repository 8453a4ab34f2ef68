import type { DeviceSocket } from "../hardware/device-socket.ts";
import type { MountOptions } from "../hardware/hardware-station.ts";
import type { MountLimits, Pose } from "../hardware/mount.ts";
import type { MountProtocol } from "../hardware/rotator.ts";
import { type Driver, type FlagGroup, numeric } from "./driver.ts";
import { askHamlib, askIfSupported, numberIn } from "./hamlib.ts";
import { HARDWARE_FLAGS } from "./shared-flags.ts";

async function readLimits(socket: DeviceSocket): Promise<MountLimits> {
  const state = await askHamlib(socket, "\\dump_state");
  const limits = {
    minAzimuthDeg: numberIn(state, "Minimum Azimuth"),
    maxAzimuthDeg: numberIn(state, "Maximum Azimuth"),
    minElevationDeg: numberIn(state, "Minimum Elevation"),
    maxElevationDeg: numberIn(state, "Maximum Elevation"),
  };
  const spanDeg = limits.maxAzimuthDeg - limits.minAzimuthDeg;
  if (spanDeg >= 0 && spanDeg <= 3600 && limits.minElevationDeg <= limits.maxElevationDeg) return limits;
  throw new Error("its limits make no sense. Set them with rotctld -C min_az=…,max_az=…,min_el=…,max_el=…");
}

async function readPose(socket: DeviceSocket): Promise<Pose | undefined> {
  const answer = await askIfSupported(socket, "p");
  return answer && { azimuthDeg: numberIn(answer, "Azimuth"), elevationDeg: numberIn(answer, "Elevation") };
}

async function turnTo(socket: DeviceSocket, { azimuthDeg, elevationDeg }: Pose): Promise<void> {
  // rotctld takes "nan" for a number, and passes it to the mount.
  if (!Number.isFinite(azimuthDeg + elevationDeg)) throw new Error("the look angle cannot be worked out");
  await askHamlib(socket, `P ${azimuthDeg.toFixed(6)} ${elevationDeg.toFixed(6)}`);
}

async function stop(socket: DeviceSocket): Promise<void> {
  if (await askIfSupported(socket, "S")) return;
  // A controller without a stop command stops when it is sent to where it is.
  const pose = await readPose(socket);
  if (pose) await turnTo(socket, pose);
}

export const PROTOCOL: MountProtocol = { driver: "rotctld", readLimits, readPose, turnTo, stop };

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
  mount: ({ feedback, slewDegS, toleranceDeg }) => ({ protocol: PROTOCOL, feedback, slewDegS, toleranceDeg }),
};
