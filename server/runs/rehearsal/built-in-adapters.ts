import { filter, firstValueFrom, startWith } from "rxjs";
import { EarthStation } from "../../../client/adapters/earth-station/earth-station.ts";
import { SimulatedStation } from "../../../client/adapters/earth-station/simulated-station.ts";
import { Payload } from "../../../client/adapters/payload/payload.ts";
import { SimulatedTransmitter } from "../../../client/adapters/payload/simulated-transmitter.ts";
import { AdapterSession } from "../../../client/adapters/session/adapter-session.ts";
import { connect } from "../../../client/adapters/session/connect.ts";
import type { Role } from "../../../client/adapters/session/role.ts";
import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";
import { openBuiltInPort } from "../../api/sockets/built-in-port.ts";
import type { Engine } from "../../simulation/simulation.ts";

export function simulatedRole(kind: DeviceKind): Role {
  return kind === "payload"
    ? new Payload(new SimulatedTransmitter())
    : new EarthStation(new SimulatedStation());
}

/**
 * Gives every device that no outside adapter has claimed a simulated one, over a real WebSocket. Resolves, with a
 * way to stop them, once all are in.
 */
export async function connectBuiltIns(engine: Engine): Promise<() => Promise<void>> {
  const { hub } = engine;
  const { url: server, token, close } = await openBuiltInPort(engine);
  const wanted = hub.links.filter(({ claimed }) => !claimed);
  const adapters = wanted.map(({ kind, id }) =>
    connect(simulatedRole(kind), { server, id, token, heartbeat: false }),
  );
  // One that is refused has been taken over by an outside adapter, and has nothing more to do.
  for (const { done } of adapters) done.catch(() => {});
  await firstValueFrom(
    hub.arrivals$.pipe(
      startWith(undefined),
      filter(() => wanted.every(({ peer, claimed }) => peer || claimed)),
    ),
  );
  return async () => {
    await Promise.allSettled(adapters.map((adapter) => adapter.stop()));
    close();
  };
}

/** Gives every device the same simulated adapter over an in-memory link, for a run without a wall clock. */
export function attachBuiltIns(engine: Engine): void {
  for (const { kind, id } of engine.hub.links) {
    const session = new AdapterSession(id, simulatedRole(kind));
    const admission = engine.accept({
      builtIn: true,
      send: (message) => session.receive(message),
      close: () => session.closed(),
    });
    session.opened((message) => admission.receive(message));
  }
}
