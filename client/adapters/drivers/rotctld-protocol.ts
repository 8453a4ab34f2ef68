import type { DeviceSocket } from "../hardware/device-socket.ts";
import type { MountLimits, Pose } from "../hardware/mount.ts";
import type { MountProtocol } from "../hardware/rotator.ts";
import { askExtended, failedWith, ifSupported, numberIn, order } from "./hamlib.ts";
import { RotctldFrame } from "./rotctld-frame.ts";
import { readSetup } from "./rotctld-setup.ts";

/** Hamlib's answer to a position beyond its limits: "invalid parameter" until 4.5, "limit exceeded" since. */
const BEYOND_LIMITS = [-1, -21];

/** A mount behind Hamlib's `rotctld`. */
export class RotctldProtocol implements MountProtocol {
  readonly driver = "rotctld";
  /** A new connection can be to a daemon that is set up in another way. */
  readonly #frames = new WeakMap<DeviceSocket, RotctldFrame>();

  async readLimits(socket: DeviceSocket): Promise<MountLimits> {
    return (await this.#frame(socket)).limits;
  }

  async readPose(socket: DeviceSocket): Promise<Pose | undefined> {
    const frame = await this.#frame(socket);
    const answer = await ifSupported(askExtended(socket, "p"));
    if (!answer) return undefined;
    return frame.poseOf({
      azimuthDeg: numberIn(answer, "Azimuth"),
      elevationDeg: numberIn(answer, "Elevation"),
    });
  }

  async turnTo(socket: DeviceSocket, pose: Pose): Promise<void> {
    const { azimuthDeg, elevationDeg } = (await this.#frame(socket)).orderFor(pose);
    // rotctld takes "nan" for a number, and passes it to the mount.
    if (!Number.isFinite(azimuthDeg + elevationDeg)) throw new Error("the look angle cannot be worked out");
    try {
      await askExtended(socket, `P ${azimuthDeg.toFixed(6)} ${elevationDeg.toFixed(6)}`);
    } catch (error) {
      if (!failedWith(error, ...BEYOND_LIMITS)) throw error;
      throw new Error(
        `${error.message}, although that is within the limits that it gave. ` +
          "Narrow them with rotctld -C, or connect to the daemon that has the controller itself",
      );
    }
  }

  async stop(socket: DeviceSocket): Promise<void> {
    // In the plain form, so that it also stops a mount whose server is then refused.
    if (await ifSupported(order(socket, "S"))) return;
    // A controller without a stop command stops when it is sent to where it is.
    const pose = await this.readPose(socket);
    if (pose) await this.turnTo(socket, pose);
  }

  async #frame(socket: DeviceSocket): Promise<RotctldFrame> {
    const frame = this.#frames.get(socket) ?? new RotctldFrame(await readSetup(socket));
    this.#frames.set(socket, frame);
    return frame;
  }
}
