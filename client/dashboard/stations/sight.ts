import { LIGHT_SPEED_KM_S } from "../../../shared/orbit/earth.ts";
import { type Look, lookAt, observerAt } from "../../../shared/orbit/look.ts";
import { dopplerHz, HZ_PER_MHZ } from "../../../shared/orbit/radio.ts";
import type { Board } from "../../../shared/protocol/board.ts";
import type { Station } from "../../../shared/protocol/scene.ts";
import type { AntennaState } from "../../../shared/protocol/vocabulary.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Run } from "../feed/feed.ts";

/** A satellite as a station sees it, worked out from the orbits. */
export interface Sight extends Look {
  readonly inView: boolean;
  /** One way. */
  readonly delayMs: number;
  /** Of the downlink. */
  readonly dopplerKHz: number;
}

export function minElevationOf({ scene }: Run, station: Station): number {
  return station.minElevationDeg ?? scene.minElevationDeg;
}

export function downlinkMHzOf({ scene }: Run, station: Station): number {
  return (station.carriers ?? scene.carriers).downlinkMHz;
}

export function sightOf(
  run: Run,
  station: Station,
  satellite: string | undefined,
  timeMs: number,
): Sight | undefined {
  const state = satellite === undefined ? undefined : run.constellation.stateOf(satellite, timeMs);
  if (!state) return undefined;
  const look = lookAt(observerAt(station), state);
  return {
    ...look,
    inView: look.elevationDeg >= minElevationOf(run, station),
    delayMs: (look.rangeKm / LIGHT_SPEED_KM_S) * SECOND_MS,
    dopplerKHz: dopplerHz(downlinkMHzOf(run, station) * HZ_PER_MHZ, look.rangeRateKmS) / 1000,
  };
}

export function antennaStateOf({ antennas }: Board, { name }: Station, id: string): AntennaState {
  return antennas.find(({ station, loop }) => station === name && loop === id)?.state ?? "unknown";
}

export interface LoopSight {
  readonly loop: string;
  /** The one that is observed to carry the loop, or else the one that is planned to. */
  readonly satellite: string | undefined;
  readonly observed: boolean;
  readonly sight: Sight | undefined;
  readonly antenna: AntennaState;
}

/** Every loop from one station, the highest first. */
export function loopSightsOf(run: Run, board: Board, station: Station, timeMs: number): LoopSight[] {
  return run.constellation.loops
    .map(({ id }) => {
      const carrier = board.occupancy.find(({ loop }) => loop === id)?.satellite ?? undefined;
      const satellite = carrier ?? board.plans.find(({ loop }) => loop === id)?.holder?.satellite;
      const sight = sightOf(run, station, satellite, timeMs);
      return {
        loop: id,
        satellite,
        observed: carrier !== undefined,
        sight,
        antenna: antennaStateOf(board, station, id),
      };
    })
    .sort((a, b) => (b.sight?.elevationDeg ?? -90) - (a.sight?.elevationDeg ?? -90));
}
