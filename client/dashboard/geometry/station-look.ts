import { LIGHT_SPEED_KM_S } from "../../../shared/orbit/earth.ts";
import { clearsMask, isBehindHorizon, maskOf } from "../../../shared/orbit/horizon.ts";
import { type Look, lookAt, observerAt } from "../../../shared/orbit/look.ts";
import { dopplerHz, HZ_PER_MHZ } from "../../../shared/orbit/radio.ts";
import type { Board } from "../../../shared/protocol/board.ts";
import { stationEvidence } from "../../../shared/protocol/board-evidence.ts";
import type { Station } from "../../../shared/protocol/scene.ts";
import type { LoadedScene } from "../../../shared/protocol/targets.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { withEvidence } from "../wording/evidence.ts";
import { ANTENNA_STATUSES, type Status } from "../wording/states.ts";

/** A satellite as a station sees it, worked out from the orbits. */
export interface StationLook extends Look {
  readonly inView: boolean;
  /** Whether the station's horizon alone keeps it out of view. */
  readonly isHidden: boolean;
  /** One way. */
  readonly delayMs: number;
  /** Of the downlink. */
  readonly dopplerKHz: number;
}

export function downlinkMHzOf({ scene }: LoadedScene, station: Station): number {
  return (station.carriers ?? scene.carriers).downlinkMHz;
}

export function lookFrom(
  run: LoadedScene,
  station: Station,
  satellite: string | undefined,
  timeMs: number,
): StationLook | undefined {
  const state = satellite === undefined ? undefined : run.constellation.stateOf(satellite, timeMs);
  if (!state) return undefined;
  const look = lookAt(observerAt(station), state);
  const mask = maskOf(station, run.scene.minElevationDeg);
  return {
    ...look,
    inView: clearsMask(mask, look),
    isHidden: isBehindHorizon(mask, look),
    delayMs: (look.rangeKm / LIGHT_SPEED_KM_S) * SECOND_MS,
    dopplerKHz: dopplerHz(downlinkMHzOf(run, station) * HZ_PER_MHZ, look.rangeRateKmS) / 1000,
  };
}

export function antennaStatusOf(board: Board, name: string, id: string): Status {
  const antenna = board.antennas.find(({ station, loop }) => station === name && loop === id);
  const status = ANTENNA_STATUSES[antenna?.state ?? "unknown"];
  return withEvidence(status, antenna && (antenna.evidence ?? stationEvidence(board, name)));
}

export interface LoopInView {
  readonly loop: string;
  /** The one that is observed to carry the loop, or else the one that is planned to. */
  readonly satellite: string | undefined;
  readonly observed: boolean;
  readonly look: StationLook | undefined;
  readonly antenna: Status;
}

/** What the panels of the stations view are about. */
export interface StationSelection {
  readonly station: Station;
  readonly chosen?: LoopInView;
}

/** Every loop from one station, the highest first. */
export function loopsInView(run: LoadedScene, board: Board, station: Station, timeMs: number): LoopInView[] {
  return run.constellation.loops
    .map(({ id }) => {
      const holder = board.occupancy.find(({ loop }) => loop === id)?.satellite ?? undefined;
      const satellite = holder ?? board.plans.find(({ loop }) => loop === id)?.holder?.satellite;
      const look = lookFrom(run, station, satellite, timeMs);
      const antenna = antennaStatusOf(board, station.name, id);
      return { loop: id, satellite, observed: holder !== undefined, look, antenna };
    })
    .sort((a, b) => (b.look?.elevationDeg ?? -90) - (a.look?.elevationDeg ?? -90));
}
