import { AdapterSession } from "../../../client/adapters/session/adapter-session.ts";
import { simulatedController } from "../../../client/adapters/simulated.ts";
import type { Simulation } from "../../simulation/simulation.ts";

/** Gives every device a simulated adapter over an in-memory link, for a run without a wall clock. */
export function attachBuiltIns(simulation: Simulation): void {
  for (const { kind, id } of simulation.hub.links) {
    const session = new AdapterSession(id, simulatedController(kind, simulation.constellation));
    const connection = simulation.accept({
      builtIn: true,
      send: (message) => session.receive(message),
      close: () => session.closed(),
    });
    session.opened((message) => connection.receive(message));
  }
}
