import { separationDeg } from "../../../shared/orbit/antenna-beam.ts";
import type { AntennaReport, Setup, Track, Traits } from "../../../shared/protocol/adapter.ts";
import type { AntennaState } from "../../../shared/protocol/vocabulary.ts";
import type { TaskHandle } from "../../../shared/time/task-queue.ts";
import { isoTime, MINUTE_MS, SECOND_MS } from "../../../shared/time/units.ts";
import type { Antennas, AntennasStatus } from "../earth-station/antennas.ts";
import type { DeviceClock } from "../session/adapter-clock.ts";
import type { DeviceAddress } from "./device-socket.ts";
import { LookAngles } from "./look-angles.ts";
import { aimFor, directionOfPose, isAzimuthOnly, type MountLimits, type Pose, travelDeg } from "./mount.ts";
import type { MissedInterval } from "./pass-plan.ts";
import { Radio } from "./radio.ts";
import type { RadioOptions } from "./radio-protocol.ts";
import { type MountProtocol, Rotator } from "./rotator.ts";
import { POLL_MS } from "./supervisor.ts";
import { TrackingPlan } from "./tracking-plan.ts";
import { type Band, dialHz } from "./tuning.ts";

export interface MountOptions {
  readonly protocol: MountProtocol;
  readonly feedback: boolean;
  /** Default: the station's antenna in the config. */
  readonly slewDegS?: number | undefined;
  /** Default: half of that antenna's beamwidth. */
  readonly toleranceDeg?: number | undefined;
}

export interface StationOptions {
  readonly maxRate: number;
  readonly mount?: (MountOptions & { readonly endpoint: DeviceAddress }) | undefined;
  readonly radio?: (RadioOptions & { readonly endpoint: DeviceAddress; readonly downlink: Band }) | undefined;
}

const DEFAULT_BEAMWIDTH_DEG = 1;
/** An outage is announced this far ahead in simulation time, or in wall time if that is longer. */
const WARNING_MS = 10 * MINUTE_MS;
const WALL_WARNING_MS = 10 * SECOND_MS;
/** A new plan that turns a mount by more than `SWING_DEG`, although it points within `NEAR_DEG`, is unwinding it. */
const SWING_DEG = 90;
const NEAR_DEG = 10;
const CAUSES: Readonly<Record<MissedInterval["cause"], string>> = {
  limits: "the satellite is beyond the mount's limits",
  slew: "the mount cannot turn fast enough, or must unwind",
  handover: "the mount leaves early to meet the next satellite",
};

/** A real mount, a real radio or both, in the place of an earth station. It follows one loop at a time. */
export class HardwareStation implements Antennas {
  readonly traits: Traits;
  readonly refusal: Promise<Error>;
  readonly #options: StationOptions;
  readonly #rotator: Rotator | undefined;
  readonly #radio: Radio | undefined;
  #clock!: DeviceClock;
  #looks: LookAngles | undefined;
  #track: Track | undefined;
  #planned: { basis: string; plan: TrackingPlan } | undefined;
  /** Measured when the position is read: the satellite moves on between readings. */
  #errorDeg: number | undefined;
  /** In wall time, the end of such a swing. */
  #swingEndsMs = 0;
  #passEnd: TaskHandle | undefined;
  #settledMs = Number.NaN;
  #muted = false;
  #closing = false;

  constructor(options: StationOptions) {
    const { mount, radio, maxRate } = options;
    const driver = [mount?.protocol.driver, radio?.protocol.driver].filter(Boolean).join(" + ");
    this.traits = { driver, simulated: false, maxRate, antennas: 1, uplink: radio?.uplink !== undefined };
    this.#options = options;
    const target = {
      wanted: (limits: MountLimits, from: Pose | undefined) => this.#wantedPose(limits, from),
      toleranceDeg: () => this.#toleranceDeg,
      hasUplink: radio?.uplink !== undefined,
    };
    const desired = {
      keyed: () => this.#mayTransmit,
      settings: () => this.#frequencies(),
      satellite: () => this.#holder?.satellite,
      switchInMs: () => Infinity,
      offIsTimed: () => !this.#muted && this.#track?.lit === true,
    };
    this.#rotator = mount && new Rotator(mount.protocol, mount.endpoint, target, mount.feedback);
    this.#radio = radio && new Radio(radio.protocol, radio.endpoint, desired);
    this.refusal = Promise.race(
      [this.#rotator, this.#radio].flatMap((part) => part?.supervisor.refusal ?? []),
    );
  }

  start(clock: DeviceClock, changed: () => void): void {
    this.#clock = clock;
    let mayTransmit = false;
    this.#radio?.start(changed);
    this.#rotator?.supervisor.start(() => {
      if (mayTransmit !== this.#mayTransmit) this.#radio?.wake();
      mayTransmit = this.#mayTransmit;
      changed();
    });
  }

  configure(setup: Setup): void {
    this.#looks = setup.orbits && setup.station && new LookAngles(setup, setup.orbits, setup.station);
    this.#planned = undefined;
  }

  follow([track]: readonly Track[]): void {
    const target = (): string => JSON.stringify([this.#track?.loop, this.#track?.passes]);
    const before = target();
    this.#track = track;
    // After a jump, a cover or a change of loop, the pointing error was that to another satellite.
    if (target() !== before) this.#measureError();
    this.#review();
  }

  mute(muted: boolean): void {
    this.#muted = muted;
  }

  status(): AntennasStatus {
    const radio = this.#radio?.status();
    const faults = [this.#rotator?.fault, radio?.fault, this.#radio?.warning, this.#warning()].filter(
      Boolean,
    );
    const { pose, limits } = this.#rotator ?? {};
    const tilts = limits && !isAzimuthOnly(limits);
    const values = { ...radio?.values };
    if (typeof radio?.transmitting === "boolean") values.ptt = Number(radio.transmitting);
    if (pose) values.mountAzimuthDeg = pose.azimuthDeg;
    if (pose && tilts) values.mountElevationDeg = pose.elevationDeg;
    if (pose && this.#errorDeg !== undefined) values.pointingErrorDeg = this.#errorDeg;
    const direction = pose && directionOfPose(pose);
    const position = direction && (tilts ? direction : { azimuthDeg: direction.azimuthDeg });
    const antennas: AntennaReport[] = this.#track
      ? [{ loop: this.#track.loop, state: this.#state(), ...position }]
      : [];
    const uplink = this.traits.uplink && radio;
    return {
      antennas,
      fault: faults.join("; ") || null,
      values,
      ...(uplink && {
        transmitting: uplink.transmitting,
        evidence: uplink.evidence,
        tripped: uplink.tripped,
        unreadMs: uplink.unreadMs,
      }),
    };
  }

  async settled(): Promise<void> {
    if (this.#clock.rate === 0 && this.#settledMs !== this.#clock.now()) this.#review();
    this.#settledMs = this.#clock.now();
    // A clock that runs by itself waits for nothing, so a long slew must not hold the server up.
    // Before its first answer, it is not known whether the mount is fit to take the station over.
    if (this.#clock.stepped || !this.#rotator?.limits) await this.#rotator?.supervisor.settled();
    await this.#radio?.supervisor.settled();
  }

  async close(): Promise<void> {
    this.#closing = true;
    const parts = [this.#radio?.supervisor, this.#rotator?.supervisor];
    const results = await Promise.allSettled(parts.map((part) => part?.close()));
    for (const result of results) if (result.status === "rejected") throw result.reason;
  }

  get #toleranceDeg(): number {
    const beamwidthDeg = this.#looks?.station.antenna.beamwidthDeg ?? DEFAULT_BEAMWIDTH_DEG;
    return this.#options.mount?.toleranceDeg ?? beamwidthDeg / 2;
  }

  get #holder(): ReturnType<LookAngles["holderAt"]> {
    return this.#track && this.#looks?.holderAt(this.#track, this.#clock.now());
  }

  get #swinging(): boolean {
    return performance.now() < this.#swingEndsMs;
  }

  get #mayTransmit(): boolean {
    if (!this.#options.radio?.uplink || this.#closing || this.#muted || !this.#track?.lit) return false;
    if (this.#swinging) return false;
    // The position is read only now and then, so the uplink goes off ahead of a swing that is planned.
    const nowMs = this.#clock.now();
    const outage = this.#planned?.plan.outageAfter(nowMs);
    if (outage && outage.startMs - nowMs <= 2 * POLL_MS * this.#clock.rate) return false;
    return this.#pointing() === (this.#rotator ? "locked" : "unverified");
  }

  #review(): void {
    const nowMs = this.#clock.now();
    const edges = this.#track?.passes.flatMap(({ startMs, endMs }) => [startMs, endMs]) ?? [];
    const edgeMs = edges.find((timeMs) => timeMs > nowMs);
    this.#passEnd?.cancel();
    if (edgeMs !== undefined) this.#passEnd = this.#clock.at(edgeMs, () => this.#changeSatellite());
    this.#rotator?.supervisor.wake();
    this.#radio?.wake();
  }

  #changeSatellite(): void {
    this.#measureError();
    this.#review();
  }

  #measureError(): void {
    const { pose, limits } = this.#rotator ?? {};
    const look = this.#holder;
    this.#errorDeg = pose && limits && look && separationDeg(pose, aimFor(look, limits));
  }

  #pointing(): AntennaState {
    const track = this.#track;
    const rotator = this.#rotator;
    if (!track || !this.#holder) return "idle";
    if (rotator && (rotator.supervisor.fault !== null || (!rotator.pose && !rotator.heading)))
      return "unknown";
    if (!rotator?.pose) return "unverified";
    if ((this.#errorDeg ?? Infinity) > this.#toleranceDeg) return "off-target";
    return track.lit ? "locked" : "no-carrier";
  }

  #state(): AntennaState {
    const state = this.#pointing();
    const broken = this.#radio?.status().fault;
    return broken && (state === "locked" || state === "unverified") ? "unknown" : state;
  }

  #wantedPose(limits: MountLimits, from: Pose | undefined): Pose | undefined {
    this.#measureError();
    const [looks, track] = [this.#looks, this.#track];
    if (!looks || !track) {
      this.#planned = undefined;
      return undefined;
    }
    const { rate, stepped } = this.#clock;
    const nowMs = this.#clock.now();
    const basis = JSON.stringify([limits, rate, track.passes]);
    if (this.#planned?.basis !== basis) {
      // A stepped clock waits for the mount. A paused one is planned for as if it will resume in real time.
      const ownDegS = this.#options.mount?.slewDegS ?? looks.station.antenna.slewDegS;
      const slewDegS = stepped ? Infinity : ownDegS / (rate || 1);
      const mount = { limits, slewDegS, toleranceDeg: this.#toleranceDeg };
      this.#planned = { basis, plan: new TrackingPlan(looks.pathsOf(track, limits), mount, from) };
      const first = this.#planned.plan.poseAt(nowMs);
      const near = (this.#errorDeg ?? Infinity) <= Math.max(this.#toleranceDeg, NEAR_DEG);
      const turnDeg = from && first && near ? travelDeg(from, first) : 0;
      if (turnDeg > SWING_DEG) this.#swingEndsMs = performance.now() + (turnDeg / ownDegS) * SECOND_MS;
    }
    const { plan } = this.#planned;
    // Aimed at the middle of the time until the next order.
    return plan.poseAt(nowMs) && (plan.poseAt(nowMs + (rate * POLL_MS) / 2) ?? plan.poseAt(nowMs));
  }

  #warning(): string | undefined {
    if (!this.#track || !this.#planned) return undefined;
    if (this.#swinging)
      return `the antenna will be off ${this.#track.loop} while the mount unwinds now, so that it need not later in the pass`;
    const nowMs = this.#clock.now();
    const outage = this.#planned.plan.outageAfter(nowMs);
    if (!outage || outage.startMs - nowMs > Math.max(WARNING_MS, WALL_WARNING_MS * this.#clock.rate))
      return undefined;
    const span = `from ${isoTime(outage.startMs)} to ${isoTime(outage.endMs)}`;
    return `the antenna will be off ${this.#track.loop} ${span}: ${CAUSES[outage.cause]}`;
  }

  #frequencies(): Record<string, number | undefined> {
    const { radio } = this.#options;
    const look = this.#holder;
    if (!radio || !look || !this.#looks) return {};
    const { downlinkMHz, uplinkMHz } = this.#looks.setup.carriers;
    return {
      frequencyHz: dialHz(radio.downlink, downlinkMHz, look.rangeRateKmS, "arriving"),
      uplinkHz: radio.uplink && dialHz(radio.uplink, uplinkMHz, look.rangeRateKmS, "leaving"),
    };
  }
}
