import type { Constellation } from "../../../shared/orbit/constellation.ts";
import { clearsMask, maskOf } from "../../../shared/orbit/horizon.ts";
import { type Look, lookAt, type Observer, observerAt } from "../../../shared/orbit/look.ts";
import { createConstellation, type Orbits } from "../../../shared/orbit/orbits.ts";
import type { Setup, Track } from "../../../shared/protocol/adapter.ts";
import type { Station } from "../../../shared/protocol/scene.ts";
import { aimFor, type MountLimits } from "./mount.ts";
import type { PassPath } from "./pass-plan.ts";

/** What one station sees of a loop's satellites. */
export class LookAngles {
  readonly station: Station;
  readonly setup: Setup;
  readonly #constellation: Constellation;
  readonly #observer: Observer;

  constructor(setup: Setup, orbits: Orbits, station: Station) {
    this.setup = setup;
    this.station = station;
    this.#constellation = createConstellation(orbits);
    this.#observer = observerAt(station);
  }

  /** The loop's holder, if there is one and it is in view. */
  holderAt({ passes }: Track, timeMs: number): (Look & { satellite: string }) | undefined {
    const pass = passes.find(({ startMs, endMs }) => startMs <= timeMs && timeMs < endMs);
    const look = pass && this.#look(pass.satellite, timeMs);
    return look && { ...look, satellite: pass.satellite };
  }

  pathsOf({ passes }: Track, limits: MountLimits): PassPath[] {
    return passes.map(({ satellite, startMs, endMs }) => ({
      startMs,
      endMs,
      directionAt: (timeMs) => {
        const look = this.#look(satellite, timeMs);
        return look && aimFor(look, limits);
      },
    }));
  }

  #look(satellite: string, timeMs: number): Look | undefined {
    const state = this.#constellation.stateOf(satellite, timeMs);
    const look = state && lookAt(this.#observer, state);
    return look && clearsMask(maskOf(this.station, this.setup.minElevationDeg), look) ? look : undefined;
  }
}
