import { InputError } from "../../../shared/errors/input-error.ts";
import { unknownName } from "../../../shared/errors/nearest.ts";
import type { Constellation } from "../../../shared/orbit/constellation.ts";
import type { Site } from "../../../shared/orbit/earth.ts";
import { lookAt, type Observer, observerAt } from "../../../shared/orbit/look.ts";
import { stationOrLocator } from "../../../shared/orbit/maidenhead.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { nearestTimeWithData } from "../../../shared/orbit/state-spans.ts";
import type { Setup, Traits } from "../../../shared/protocol/adapter.ts";
import type { Transmitter, TransmitterStatus } from "../payload/transmitter.ts";
import type { DeviceClock } from "../session/adapter-clock.ts";
import type { DeviceAddress } from "./device-socket.ts";
import { Radio } from "./radio.ts";
import type { RadioOptions } from "./radio-protocol.ts";
import { type Band, dialHz } from "./tuning.ts";

export interface TransmitterOptions extends RadioOptions {
  readonly satellite: string;
  readonly endpoint: DeviceAddress;
  readonly maxRate: number;
  /** In wall time, from the command to the switch. */
  readonly onDelayMs: number;
  readonly offDelayMs: number;
  readonly downlink: Band;
  /** A site or a station's name. The device sends what would be heard there, or precorrects for it. */
  readonly doppler?: { readonly site: Site | string; readonly precorrect?: boolean } | undefined;
}

function siteIn({ stations = [] }: Setup, site: Site | string): Site {
  if (typeof site !== "string") return site;
  const named = stationOrLocator(stations, site);
  if (named) return named;
  const names = stations.map(({ name }) => name);
  throw new InputError(`--doppler-site: ${unknownName("station", site, names)}`);
}

/** A radio or a signal generator in the place of a payload. */
export class HardwareTransmitter implements Transmitter {
  readonly traits: Traits;
  readonly #options: TransmitterOptions;
  readonly #radio: Radio;
  #clock!: DeviceClock;
  #downlinkMHz: number | undefined;
  #path: { constellation: Constellation; observer: Observer } | undefined;
  #keyed = false;
  #switchMs = Infinity;
  /** The switch that was expected before the present one has come due. */
  #switchCame = false;
  #offIsTimed = false;
  #settledMs = Number.NaN;

  constructor(options: TransmitterOptions) {
    const { protocol, endpoint, maxRate, onDelayMs, offDelayMs, levelDbm } = options;
    this.traits = { driver: protocol.driver, simulated: false, maxRate };
    this.#options = options;
    const desired = {
      keyed: () => this.#keyed,
      settings: () => ({ frequencyHz: this.#frequencyHz(), levelDbm }),
      switchInMs: () =>
        this.#clock.rate > 0 ? (this.#switchMs - this.#clock.now()) / this.#clock.rate : Infinity,
      offIsTimed: () => this.#offIsTimed,
    };
    this.#radio = new Radio(protocol, endpoint, desired, Math.max(onDelayMs, offDelayMs));
  }

  get refusal(): Promise<Error> {
    return this.#radio.supervisor.refusal;
  }

  get leadMs(): number {
    return this.#options.onDelayMs * this.#clock.rate;
  }

  get offLeadMs(): number {
    return this.#options.offDelayMs * this.#clock.rate;
  }

  start(clock: DeviceClock, changed: () => void): void {
    this.#clock = clock;
    this.#radio.start(changed);
  }

  configure(setup: Setup): void {
    const { doppler } = this.#options;
    if (doppler && setup.orbits) {
      const observer = observerAt(siteIn(setup, doppler.site));
      this.#path = { constellation: createConstellation(setup.orbits), observer };
    }
    this.#downlinkMHz = setup.carriers.downlinkMHz;
    this.#radio.wake();
  }

  on(): void {
    this.#keyed = true;
    this.#radio.wake();
  }

  off(): void {
    this.#keyed = false;
    this.#offIsTimed = this.#switchCame;
    this.#radio.wake();
  }

  expect(switchMs: number): void {
    this.#switchCame = this.#clock.now() >= this.#switchMs;
    this.#switchMs = switchMs;
  }

  status(): TransmitterStatus {
    const status = this.#radio.status();
    return { ...status, fault: status.fault ?? this.#radio.warning };
  }

  settled(): Promise<void> {
    // A clock that is stepped moves the frequency without any call to this driver.
    if (this.#clock.rate === 0 && this.#settledMs !== this.#clock.now()) this.#radio.wake();
    this.#settledMs = this.#clock.now();
    return this.#radio.supervisor.settled();
  }

  async close(): Promise<void> {
    this.#keyed = false;
    await this.#radio.supervisor.close();
  }

  #frequencyHz(): number | undefined {
    const { downlink, doppler, satellite } = this.#options;
    if (this.#downlinkMHz === undefined) return undefined;
    const path = this.#path;
    // No window lies outside an ephemeris, so there the radio only waits on the nearest frequency that is known.
    const state = path?.constellation.stateOf(
      satellite,
      nearestTimeWithData(path.constellation, satellite, this.#clock.now()),
    );
    const rangeRateKmS = !path ? 0 : state ? lookAt(path.observer, state).rangeRateKmS : Number.NaN;
    return dialHz(downlink, this.#downlinkMHz, rangeRateKmS, doppler?.precorrect ? "leaving" : "arriving");
  }
}
