import { siteOf } from "../../../shared/orbit/earth.ts";
import { stateIn } from "../../../shared/orbit/states.ts";
import { loopEvidence, satelliteEvidence, stationEvidence } from "../../../shared/protocol/board-evidence.ts";
import { outagesOf } from "../../../shared/protocol/outages.ts";
import type { RunState } from "../../../shared/protocol/state.ts";
import { isoTime } from "../../../shared/time/units.ts";
import type { Feed } from "../../runs/publishing/feed.ts";

/** What is observed, with the orbits, as one document for programs. */
export function stateOf({ run, scene, board, frame, constellation }: Feed): RunState {
  const { values } = constellation.statesAt(frame.timeMs);
  const transmitters = new Map(board.transmitters.map(({ satellite, state }) => [satellite, state]));
  return {
    run,
    lastSeq: board.seq,
    time: isoTime(Math.floor(frame.timeMs)),
    clock: frame.replay ?? board.clock,
    loops: constellation.loops.map(({ id }) => {
      const occupancy = board.occupancy.find(({ loop }) => loop === id);
      const plan = board.plans.find(({ loop }) => loop === id);
      return {
        id,
        satellite: occupancy?.satellite ?? null,
        state: occupancy?.state ?? "unknown",
        evidence: loopEvidence(board, id),
        unconfirmed: occupancy?.unconfirmed ?? [],
        nextDark: plan?.nextDark ?? null,
        planned: plan?.holder?.satellite ?? null,
        next: plan?.next ? { satellite: plan.next.satellite, time: plan.next.start } : null,
      };
    }),
    satellites: constellation.satellites.map((id, index) => {
      const transmitter = transmitters.get(id) ?? "unknown";
      const observed = {
        id,
        transmitting: transmitter === "on",
        transmitter,
        evidence: satelliteEvidence(board, id),
      };
      const state = stateIn(values, index);
      if (!state) return observed;
      const { latDeg, lonDeg, altM } = siteOf(state.positionKm);
      return { ...observed, latDeg, lonDeg, altKm: altM / 1000, ...state };
    }),
    stations: scene.stations.map(({ name }) => ({
      id: name,
      name,
      transmitter: board.uplinks.find(({ station }) => station === name)?.state ?? null,
      evidence: stationEvidence(board, name),
    })),
    alarms: board.alarms.map(({ seq, type, time, change, by, ...alarm }) => alarm),
    rules: board.rules,
    outages: outagesOf(scene, board.rules).filter(({ untilMs }) => untilMs > frame.timeMs),
    services: board.routes.map(({ service, route }) => ({ name: service, route })),
  };
}
