import { separationDeg } from "../../../shared/orbit/antenna-beam.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { DeviceAddress, DeviceSocket } from "./device-socket.ts";
import { IncapableError } from "./incapable-error.ts";
import { type MountLimits, type Pose, travelDeg } from "./mount.ts";
import { type SupervisedDevice, Supervisor } from "./supervisor.ts";

/** The commands of one kind of mount. */
export interface MountProtocol {
  readonly driver: string;
  /** The poses that it can really take. Throws an `IncapableError` if the mount is unfit. */
  readLimits(socket: DeviceSocket): Promise<MountLimits>;
  /** Undefined for a mount without position feedback. */
  readPose(socket: DeviceSocket): Promise<Pose | undefined>;
  turnTo(socket: DeviceSocket, pose: Pose): Promise<void>;
  stop(socket: DeviceSocket): Promise<void>;
}

export interface MountTarget {
  /** Where the mount should be heading now; undefined to stand still. */
  wanted(limits: MountLimits, from: Pose | undefined): Pose | undefined;
  toleranceDeg(): number;
  /** An uplink is keyed only on a position that is read back. */
  readonly hasUplink?: boolean;
}

/** A correction smaller than this share of the tolerance only wears the relays. */
const DEADBAND_SHARE = 0.2;
/** A mount that should be turning, and has not for this long, is stopped for as long again. */
const STALL_MS = 4 * SECOND_MS;
/** Many controllers do not start for less than this, so standing still nearer than it is no stall. */
const STALL_DEG = 3;
const MOVED_DEG = 0.05;

/** Turns a real mount, and reads back where it is. */
export class Rotator implements SupervisedDevice {
  readonly supervisor: Supervisor;
  /** As read back. Undefined without a connection, or without position feedback. */
  pose: Pose | undefined;
  /** Where it was last sent. Undefined while it is stopped. */
  heading: Pose | undefined;
  /** As last read. */
  limits: MountLimits | undefined;
  busy = false;
  readonly #protocol: MountProtocol;
  readonly #target: MountTarget;
  readonly #feedback: boolean;
  #lastMove: { pose: Pose; atMs: number } | undefined;
  #stalledUntilMs: number | undefined;
  #shouldMove = false;

  constructor(protocol: MountProtocol, endpoint: DeviceAddress, target: MountTarget, feedback: boolean) {
    this.#protocol = protocol;
    this.#target = target;
    this.#feedback = feedback;
    this.supervisor = new Supervisor(protocol.driver, endpoint, this);
  }

  get fault(): string | null {
    const stalled =
      this.#stalledUntilMs === undefined ? null : this.supervisor.describe("the mount does not turn");
    return this.supervisor.fault ?? stalled;
  }

  async open(socket: DeviceSocket): Promise<void> {
    await this.makeSafe(socket);
    this.limits = await this.#protocol.readLimits(socket);
    if (this.#target.hasUplink && !(await this.#protocol.readPose(socket)))
      throw new IncapableError("the mount gives no position, so the uplink stays off. Leave out --transmit");
  }

  async cycle(socket: DeviceSocket): Promise<void> {
    const pose = this.#feedback ? await this.#protocol.readPose(socket) : undefined;
    this.pose = pose;
    // A reading may not say which turn of the cable it is on, so the heading is the better guide.
    const wanted = this.limits && this.#target.wanted(this.limits, this.heading ?? pose);
    const toleranceDeg = this.#target.toleranceDeg();
    const offDeg = pose && wanted ? separationDeg(pose, wanted) : 0;
    const { resting, standing } = this.#watch(pose, offDeg > Math.max(toleranceDeg, STALL_DEG));
    this.busy = offDeg > toleranceDeg / 2 && this.#stalledUntilMs === undefined && !standing;
    if (!wanted || resting) {
      if (this.heading) await this.makeSafe(socket);
      return;
    }
    const outdated = !this.heading || travelDeg(this.heading, wanted) > DEADBAND_SHARE * toleranceDeg;
    // A mount that stands still off target has lost its order, or was given another by some other program.
    if (!outdated && !(standing && offDeg > toleranceDeg)) return;
    await this.#protocol.turnTo(socket, wanted);
    if (outdated) this.busy = offDeg > toleranceDeg / 2 && this.#stalledUntilMs === undefined;
    this.heading = wanted;
  }

  async makeSafe(socket: DeviceSocket): Promise<void> {
    this.heading = undefined;
    this.#lastMove = undefined;
    this.busy = false;
    await this.#protocol.stop(socket);
  }

  lost(): void {
    this.pose = undefined;
    this.heading = undefined;
    this.busy = false;
  }

  /** Keeps track of whether the mount moves when it should. */
  #watch(pose: Pose | undefined, shouldMove: boolean): { resting: boolean; standing: boolean } {
    const nowMs = performance.now();
    const moved = pose && this.#lastMove && travelDeg(pose, this.#lastMove.pose) > MOVED_DEG;
    if (moved || !shouldMove) this.#stalledUntilMs = undefined;
    const justOrdered = shouldMove && !this.#shouldMove;
    this.#shouldMove = shouldMove;
    if (pose && (moved || justOrdered || !this.#lastMove || !this.heading))
      this.#lastMove = { pose, atMs: nowMs };
    const stillMs = nowMs - (this.#lastMove?.atMs ?? nowMs);
    if (shouldMove && stillMs > STALL_MS) this.#stalledUntilMs = nowMs + STALL_MS;
    return { resting: nowMs < (this.#stalledUntilMs ?? 0), standing: stillMs > SECOND_MS };
  }
}
