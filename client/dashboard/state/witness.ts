import type { Board } from "../../../shared/protocol/board.ts";
import { loopEvidence, satelliteEvidence, stationEvidence } from "../../../shared/protocol/board-evidence.ts";
import type { RunEvent } from "../../../shared/protocol/events.ts";
import { type Evidence, weakest } from "../../../shared/protocol/evidence.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import type { Witnessed } from "../wording/describe-event.ts";
import { routeEvidence } from "../wording/evidence.ts";

function evidenceFor(event: RunEvent, board: Board, { services }: Scene): Evidence {
  switch (event.type) {
    case "transmitter":
      return satelliteEvidence(board, event.satellite);
    case "command": {
      // A payload's first stages come before the first event about its transmitter.
      const adapter = board.adapters.find(({ kind, id }) => kind === "payload" && id === event.satellite);
      return adapter?.simulated ? "simulated" : satelliteEvidence(board, event.satellite);
    }
    case "occupancy":
      return loopEvidence(board, event.loop);
    case "handover":
      return weakest([event.outgoing, event.incoming].map((id) => satelliteEvidence(board, id)));
    case "antenna":
      return stationEvidence(board, event.station);
    case "route": {
      const service = services.find(({ name }) => name === event.service);
      return service && "loops" in event.route
        ? routeEvidence(board, event.route, [service.from, service.to])
        : "none";
    }
    default:
      return "none";
  }
}

/**
 * Gives a reading that carries no evidence that of `board`, which is the board just after it. The present board
 * would not do: a real device may since have taken the place of a simulated one.
 */
export function witnessed(event: RunEvent, board: Board, scene: Scene): Witnessed {
  if ("evidence" in event) return event;
  const evidence = evidenceFor(event, board, scene);
  // A board that is folded from the middle of a run may only have missed the device's earlier events.
  return evidence === "none" ? event : { ...event, evidence };
}
