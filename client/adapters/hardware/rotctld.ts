import { askHamlib, askIfSupported, numberIn } from "./hamlib.ts";
import type { Line } from "./line.ts";
import type { Limits, Pose } from "./mount.ts";

export async function readLimits(line: Line): Promise<Limits> {
  const state = await askHamlib(line, "\\dump_state");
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

/** Undefined for a mount without position feedback. */
export async function readPose(line: Line): Promise<Pose | undefined> {
  const answer = await askIfSupported(line, "p");
  return answer && { azimuthDeg: numberIn(answer, "Azimuth"), elevationDeg: numberIn(answer, "Elevation") };
}

export async function turnTo(line: Line, { azimuthDeg, elevationDeg }: Pose): Promise<void> {
  // rotctld takes "nan" for a number, and passes it to the mount.
  if (!Number.isFinite(azimuthDeg + elevationDeg)) throw new Error("the look angle cannot be worked out");
  await askHamlib(line, `P ${azimuthDeg.toFixed(6)} ${elevationDeg.toFixed(6)}`);
}

export async function stopTurning(line: Line): Promise<void> {
  if (await askIfSupported(line, "S")) return;
  // A controller without a stop command stops when it is sent to where it is.
  const pose = await readPose(line);
  if (pose) await turnTo(line, pose);
}
