import { isAzimuthOnly, type MountLimits, type Pose } from "../hardware/mount.ts";

/** How `rotctld` is set up. It adds the offsets to an order, then turns it by 180° if `southZero`, then checks it. */
export interface RotctldSetup {
  /** In the controller's own angles, which are those that the check applies to. */
  readonly travel: MountLimits;
  readonly offset: Pose;
  readonly southZero: boolean;
}

/** Hamlib adds offsets in single precision, which could take an order at a limit just past it. */
const ROUNDING_DEG = 0.001;
/** A reading this far past an end stop is an overshoot, not another turn of the cable. */
const OVERSHOOT_DEG = 5;

function narrowed(lowDeg: number, highDeg: number, shiftDeg: number): [number, number] {
  const marginDeg = shiftDeg === 0 || lowDeg === highDeg ? 0 : ROUNDING_DEG;
  return [lowDeg + shiftDeg + marginDeg, highDeg + shiftDeg - marginDeg];
}

/** Converts between the angles of `rotctld`, which can jump, and poses, which run from one end stop to the other. */
export class RotctldFrame {
  readonly limits: MountLimits;
  readonly #southZero: boolean;
  readonly #offsetDeg: number;

  constructor({ travel, offset, southZero }: RotctldSetup) {
    const shiftDeg = (southZero ? 180 : 0) - offset.azimuthDeg;
    const [minAzimuthDeg, maxAzimuthDeg] = narrowed(travel.minAzimuthDeg, travel.maxAzimuthDeg, shiftDeg);
    const [minElevationDeg, maxElevationDeg] = narrowed(
      travel.minElevationDeg,
      travel.maxElevationDeg,
      -offset.elevationDeg,
    );
    this.limits = { minAzimuthDeg, maxAzimuthDeg, minElevationDeg, maxElevationDeg };
    this.#southZero = southZero;
    this.#offsetDeg = offset.azimuthDeg;
  }

  /** What to send for a pose. */
  orderFor(pose: Pose): Pose {
    const { minAzimuthDeg, maxAzimuthDeg, minElevationDeg, maxElevationDeg } = this.limits;
    const azimuthDeg = Math.min(Math.max(pose.azimuthDeg, minAzimuthDeg), maxAzimuthDeg);
    // Hamlib takes 180° from an azimuth of 180° or more, and adds it to any other. Most angles of the controller
    // can thus be had in two ways, and this is the one that is farther from that jump.
    const wraps = this.#southZero && azimuthDeg + this.#offsetDeg < 360;
    return {
      azimuthDeg: wraps ? azimuthDeg - 360 : azimuthDeg,
      elevationDeg: Math.min(Math.max(pose.elevationDeg, minElevationDeg), maxElevationDeg),
    };
  }

  /** The pose for a reading. An axis that does not exist can read anything. */
  poseOf({ azimuthDeg, elevationDeg }: Pose): Pose {
    const { minAzimuthDeg, maxAzimuthDeg, minElevationDeg } = this.limits;
    const withinTravel = [azimuthDeg, azimuthDeg + 360, azimuthDeg - 360].find(
      (turnDeg) => turnDeg >= minAzimuthDeg - OVERSHOOT_DEG && turnDeg <= maxAzimuthDeg + OVERSHOOT_DEG,
    );
    return {
      azimuthDeg: withinTravel ?? azimuthDeg,
      elevationDeg: isAzimuthOnly(this.limits) ? minElevationDeg : elevationDeg,
    };
  }
}
