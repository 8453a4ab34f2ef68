import type { Board } from "./board.ts";
import { type Evidence, weakest } from "./evidence.ts";
import type { AntennaState, DeviceKind } from "./vocabulary.ts";

// The evidence for what a board shows. Events that were stored without any get it from the device's adapter.

function impliedBy({ adapters }: Board, kind: DeviceKind, id: string, state: string): Evidence {
  const adapter = adapters.find((other) => other.kind === kind && other.id === id);
  if (!adapter || state === "unknown") return "none";
  if (adapter.simulated) return "simulated";
  return state === ("unverified" satisfies AntennaState) ? "commanded" : "measured";
}

export function satelliteEvidence(board: Board, id: string): Evidence {
  const { state = "unknown", evidence } = board.transmitters.find(({ satellite }) => satellite === id) ?? {};
  return evidence ?? impliedBy(board, "payload", id, state);
}

/** The weakest of its uplink and of the antennas that are in use. */
export function stationEvidence(board: Board, name: string): Evidence {
  const antennas = board.antennas.filter(({ station }) => station === name);
  const inUse = antennas.filter(({ state }) => state !== "idle");
  return weakest([
    ...(inUse.length > 0 ? inUse : antennas).map(
      ({ state, evidence }) => evidence ?? impliedBy(board, "earth-station", name, state),
    ),
    ...board.uplinks.filter(({ station }) => station === name).map(({ evidence }) => evidence),
  ]);
}

export function loopEvidence(board: Board, id: string): Evidence {
  const occupancy = board.occupancy.find(({ loop }) => loop === id);
  if (!occupancy || occupancy.evidence) return occupancy?.evidence ?? "none";
  const planned = board.plans.find(({ loop }) => loop === id)?.holder?.satellite ?? [];
  return weakest([occupancy.transmitters, planned].flat().map((name) => satelliteEvidence(board, name)));
}
