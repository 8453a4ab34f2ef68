import { EarthStation } from "../../../client/adapters/earth-station/earth-station.ts";
import { SimulatedStation } from "../../../client/adapters/earth-station/simulated-station.ts";
import { Payload } from "../../../client/adapters/payload/payload.ts";
import { SimulatedTransmitter } from "../../../client/adapters/payload/simulated-transmitter.ts";
import { AdapterSession } from "../../../client/adapters/session/adapter-session.ts";
import type { Role } from "../../../client/adapters/session/role.ts";
import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";
import type { Simulation } from "../../simulation/simulation.ts";

export function simulatedRole(kind: DeviceKind): Role {
  return kind === "payload"
    ? new Payload(new SimulatedTransmitter())
    : new EarthStation(new SimulatedStation());
}

/** Gives every device a simulated adapter over an in-memory link, for a run without a wall clock. */
export function attachBuiltIns(simulation: Simulation): void {
  for (const { kind, id } of simulation.hub.links) {
    const session = new AdapterSession(id, simulatedRole(kind));
    const connection = simulation.accept({
      builtIn: true,
      send: (message) => session.receive(message),
      close: () => session.closed(),
    });
    session.opened((message) => connection.receive(message));
  }
}
