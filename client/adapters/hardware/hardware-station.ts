import { separationDeg } from "../../../shared/orbit/antenna-beam.ts";
import type { AntennaReport, Setup, Track, Traits } from "../../../shared/protocol/adapter.ts";
import type { AntennaState } from "../../../shared/protocol/vocabulary.ts";
import type { Appointment } from "../../../shared/time/agenda.ts";
import { isoTime, MINUTE_MS, SECOND_MS } from "../../../shared/time/units.ts";
import type { Antennas, AntennasStatus } from "../earth-station/antennas.ts";
import type { DeviceClock } from "../session/adapter-clock.ts";
import { Itinerary } from "./itinerary.ts";
import type { Endpoint } from "./line.ts";
import { directionOfPose, type Limits, type Pose } from "./mount.ts";
import type { Outage } from "./pass-plan.ts";
import { Radio } from "./radio.ts";
import { Rigctld } from "./rigctld.ts";
import { Rotator } from "./rotator.ts";
import { Sky } from "./sky.ts";
import { POLL_MS, type Supervisor } from "./supervisor.ts";
import { type Band, dialHz } from "./tuning.ts";

export interface MountOptions {
  readonly endpoint: Endpoint;
  readonly feedback: boolean;
  /** Default: the station's antenna in the config. */
  readonly slewDegS?: number | undefined;
  /** Default: half of that antenna's beamwidth. */
  readonly toleranceDeg?: number | undefined;
}

export interface StationRadioOptions {
  readonly endpoint: Endpoint;
  readonly stepHz: number;
  readonly downlink: Band;
  /** Without it the radio is never keyed. */
  readonly uplink?: Band | undefined;
}

export interface StationOptions {
  readonly maxRate: number;
  readonly mount?: MountOptions | undefined;
  readonly radio?: StationRadioOptions | undefined;
}

const DEFAULT_BEAMWIDTH_DEG = 1;
/** An outage is announced this far ahead in simulation time, or in wall time if that is longer. */
const WARNING_MS = 10 * MINUTE_MS;
const WALL_WARNING_MS = 10 * SECOND_MS;
const CAUSES: Readonly<Record<Outage["cause"], string>> = {
  limits: "the satellite is beyond the mount's limits",
  slew: "the mount cannot turn fast enough, or must unwind",
  handover: "the mount leaves early to meet the next satellite",
};

/** A real mount, a real radio or both, in the place of an earth station. It follows one loop at a time. */
export class HardwareStation implements Antennas {
  readonly traits: Traits;
  readonly #options: StationOptions;
  readonly #rotator: Rotator | undefined;
  readonly #radio: Radio | undefined;
  #clock!: DeviceClock;
  #sky: Sky | undefined;
  #track: Track | undefined;
  #planned: { basis: string; itinerary: Itinerary } | undefined;
  /** Judged when the position is read: the satellite moves on between readings. */
  #errorDeg: number | undefined;
  #passEnd: Appointment | undefined;
  #settledMs = Number.NaN;
  #closing = false;

  constructor(options: StationOptions) {
    const { mount, radio, maxRate } = options;
    const driver = [mount && "rotctld", radio && "rigctld"].filter(Boolean).join(" + ");
    this.traits = { driver, simulated: false, maxRate, antennas: 1 };
    this.#options = options;
    const course = {
      wanted: (limits: Limits, from: Pose | undefined) => this.#wantedPose(limits, from),
      toleranceDeg: () => this.#toleranceDeg,
    };
    const wishes = {
      keyed: () => this.#mayTransmit,
      settings: () => this.#frequencies(),
      switchInMs: () => Infinity,
    };
    this.#rotator = mount && new Rotator(mount.endpoint, course, mount.feedback);
    this.#radio =
      radio &&
      new Radio(new Rigctld(radio.uplink ? "duplex" : "receiver", radio.stepHz), radio.endpoint, wishes);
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
    this.#sky = setup.orbits && setup.station && new Sky(setup, setup.orbits, setup.station);
    this.#planned = undefined;
  }

  follow([track]: readonly Track[]): void {
    const target = (): string => JSON.stringify([this.#track?.loop, this.#track?.passes]);
    const before = target();
    this.#track = track;
    // After a jump, a cover or a change of loop, the verdict on the old satellite says nothing of the new one.
    if (target() !== before) this.#judge();
    this.#review();
  }

  status(): AntennasStatus {
    const radio = this.#radio?.status();
    const faults = [this.#rotator?.fault, radio?.fault, this.#uplinkHindrance(), this.#warning()].filter(
      Boolean,
    );
    const pose = this.#rotator?.pose;
    const values = { ...radio?.values };
    if (typeof radio?.transmitting === "boolean") values.ptt = Number(radio.transmitting);
    if (pose)
      Object.assign(values, { mountAzimuthDeg: pose.azimuthDeg, mountElevationDeg: pose.elevationDeg });
    if (pose && this.#errorDeg !== undefined) values.pointingErrorDeg = this.#errorDeg;
    const antennas: AntennaReport[] = this.#track
      ? [{ loop: this.#track.loop, state: this.#state(), ...(pose && directionOfPose(pose)) }]
      : [];
    return { antennas, fault: faults.join("; ") || null, values };
  }

  async settled(): Promise<void> {
    if (this.#clock.rate === 0 && this.#settledMs !== this.#clock.now()) this.#review();
    this.#settledMs = this.#clock.now();
    // A clock that runs by itself waits for nothing, so a long slew must not hold the server up.
    if (this.#clock.stepped) await this.#rotator?.supervisor.settled();
    await this.#radio?.supervisor.settled();
  }

  async close(): Promise<void> {
    this.#closing = true;
    const parts: (Supervisor | undefined)[] = [this.#radio?.supervisor, this.#rotator?.supervisor];
    const results = await Promise.allSettled(parts.map((part) => part?.close()));
    for (const result of results) if (result.status === "rejected") throw result.reason;
  }

  get #toleranceDeg(): number {
    const beamwidthDeg = this.#sky?.station.antenna.beamwidthDeg ?? DEFAULT_BEAMWIDTH_DEG;
    return this.#options.mount?.toleranceDeg ?? beamwidthDeg / 2;
  }

  get #mayTransmit(): boolean {
    if (!this.#options.radio?.uplink || this.#closing || !this.#track?.lit) return false;
    // The position is read only now and then, so a swing that is planned is not waited for.
    const nowMs = this.#clock.now();
    const outage = this.#planned?.itinerary.outageAfter(nowMs);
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
    this.#judge();
    this.#review();
  }

  #judge(): void {
    const pose = this.#rotator?.pose;
    const look = this.#track && this.#sky?.holderAt(this.#track, this.#clock.now());
    this.#errorDeg = pose && look && separationDeg(pose, look);
  }

  #pointing(): AntennaState {
    const track = this.#track;
    const rotator = this.#rotator;
    if (!track || !this.#sky?.holderAt(track, this.#clock.now())) return "idle";
    if (rotator && (rotator.supervisor.fault !== null || (!rotator.pose && !rotator.heading)))
      return "unknown";
    if (!rotator?.pose) return "unverified";
    if ((this.#errorDeg ?? Infinity) > this.#toleranceDeg) return "off-target";
    return track.lit ? "locked" : "no-carrier";
  }

  #state(): AntennaState {
    const state = this.#pointing();
    const broken = this.#radio?.status().fault ?? this.#uplinkHindrance();
    return broken && (state === "locked" || state === "unverified") ? "unknown" : state;
  }

  #uplinkHindrance(): string | undefined {
    if (!this.#options.radio?.uplink || !this.#rotator || this.#pointing() !== "unverified") return undefined;
    return this.#rotator.supervisor.describe("the mount gives no position, so the uplink stays off");
  }

  #wantedPose(limits: Limits, from: Pose | undefined): Pose | undefined {
    this.#judge();
    const [sky, track] = [this.#sky, this.#track];
    if (!sky || !track) {
      this.#planned = undefined;
      return undefined;
    }
    const { rate, stepped } = this.#clock;
    const nowMs = this.#clock.now();
    const basis = JSON.stringify([limits, rate, track.passes]);
    if (this.#planned?.basis !== basis) {
      // A stepped clock waits for the mount. A paused one is planned for as if it will resume in real time.
      const ownDegS = this.#options.mount?.slewDegS ?? sky.station.antenna.slewDegS;
      const slewDegS = stepped ? Infinity : ownDegS / (rate || 1);
      const mount = { limits, slewDegS, toleranceDeg: this.#toleranceDeg };
      this.#planned = { basis, itinerary: new Itinerary(sky.arcsOf(track), mount, from) };
    }
    const { itinerary } = this.#planned;
    // Aimed at the middle of the time until the next order.
    return (
      itinerary.poseAt(nowMs) && (itinerary.poseAt(nowMs + (rate * POLL_MS) / 2) ?? itinerary.poseAt(nowMs))
    );
  }

  #warning(): string | undefined {
    if (!this.#track || !this.#planned) return undefined;
    const nowMs = this.#clock.now();
    const outage = this.#planned.itinerary.outageAfter(nowMs);
    if (!outage || outage.startMs - nowMs > Math.max(WARNING_MS, WALL_WARNING_MS * this.#clock.rate))
      return undefined;
    const span = `from ${isoTime(outage.startMs)} to ${isoTime(outage.endMs)}`;
    return `the antenna will be off ${this.#track.loop} ${span}: ${CAUSES[outage.cause]}`;
  }

  #frequencies(): Record<string, number | undefined> {
    const { radio } = this.#options;
    const look = this.#track && this.#sky?.holderAt(this.#track, this.#clock.now());
    if (!radio || !look || !this.#sky) return {};
    const { downlinkMHz, uplinkMHz } = this.#sky.setup.carriers;
    return {
      frequencyHz: dialHz(radio.downlink, downlinkMHz, look.rangeRateKmS, "arriving"),
      uplinkHz: radio.uplink && dialHz(radio.uplink, uplinkMHz, look.rangeRateKmS, "leaving"),
    };
  }
}
