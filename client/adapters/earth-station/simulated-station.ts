import type { Constellation } from "../../../shared/orbit/constellation.ts";
import { observerAt } from "../../../shared/orbit/look.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import type { Setup, Track, Traits } from "../../../shared/protocol/adapter.ts";
import { type DeviceFaults, NO_DEVICE_FAULTS } from "../../../shared/protocol/faults.ts";
import type { DeviceClock } from "../session/adapter-clock.ts";
import type { Antennas, AntennasStatus } from "./antennas.ts";
import { type AntennaSite, SimulatedAntenna } from "./simulated-antenna.ts";

/** An earth station with an antenna for every loop, so that it can serve any route that geometry allows. */
export class SimulatedStation implements Antennas {
  readonly traits: Traits = { driver: "simulated", simulated: true };
  #clock!: DeviceClock;
  #changed!: () => void;
  #constellation: Constellation | undefined;
  #site: AntennaSite | undefined;
  #antennas = new Map<string, SimulatedAntenna>();
  #tracks: readonly Track[] = [];
  #faults = NO_DEVICE_FAULTS;

  /** A built-in station is given the server's constellation. Any other makes its own from the setup. */
  constructor(constellation?: Constellation) {
    this.#constellation = constellation;
  }

  start(clock: DeviceClock, changed: () => void): void {
    this.#clock = clock;
    this.#changed = changed;
  }

  configure({ orbits, station, minElevationDeg }: Setup): void {
    if (orbits) this.#constellation = createConstellation(orbits);
    if (!this.#constellation || !station) return;
    const site = {
      constellation: this.#constellation,
      observer: observerAt(station),
      minElevationDeg,
      horizon: station.horizon,
      antenna: station.antenna,
      clock: this.#clock,
      changed: this.#changed,
      stalled: () => this.#faults.stalled,
    };
    this.#site = site;
    for (const antenna of this.#antennas.values()) antenna.configure(site);
  }

  follow(tracks: readonly Track[], atRunStart: boolean): void {
    const site = this.#site;
    this.#tracks = tracks;
    if (!site) return;
    const before = this.#antennas;
    this.#antennas = new Map();
    for (const track of this.#faults.failed ? [] : tracks) {
      const antenna = before.get(track.loop);
      antenna?.follow(track);
      this.#antennas.set(track.loop, antenna ?? new SimulatedAntenna(site, track, atRunStart));
      before.delete(track.loop);
    }
    for (const unused of before.values()) unused.stop();
  }

  simulate(faults: DeviceFaults): void {
    this.#faults = faults;
    this.follow(this.#tracks, false);
  }

  status(): AntennasStatus {
    const antennas = [...this.#antennas.values()].map((antenna) => antenna.report());
    return { antennas, fault: this.#faults.failed ? "the station is down" : null, values: {} };
  }

  async close(): Promise<void> {
    this.follow([], false);
  }
}
