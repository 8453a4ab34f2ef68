import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { firstValueFrom } from "rxjs";
import { WebSocketServer } from "ws";
import { connect } from "../../../client/adapters/session/connect.ts";
import { simulatedController } from "../../../client/adapters/simulated.ts";
import { newSecret } from "../../input/tokens.ts";
import type { Simulation } from "../../simulation/simulation.ts";
import { bearerOf } from "../access/access-control.ts";
import { MAX_MESSAGE_BYTES } from "../access/limits.ts";
import { serveAdapter } from "./adapter-socket.ts";

/**
 * Gives every device that no outside adapter has claimed a simulated one. Resolves, with a way to stop them,
 * once all have connected. They use real WebSockets, on a loopback port of their own with a token that never
 * leaves the process, so they need no certificate for the public port, and count against none of its limits.
 */
export async function connectBuiltIns(simulation: Simulation): Promise<() => Promise<void>> {
  const token = newSecret();
  const server = new WebSocketServer({
    host: "127.0.0.1",
    port: 0,
    backlog: 4096,
    maxPayload: MAX_MESSAGE_BYTES,
    verifyClient: ({ req }, decide) => decide(bearerOf(req) === token, 401),
  });
  server.on("connection", (client) => {
    client.on("error", () => {});
    serveAdapter(client, simulation, { builtIn: true });
  });
  await once(server, "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const { links, arrivals$ } = simulation.hub;
  const wanted = links.filter(({ claimed }) => !claimed);
  const adapters = wanted.map(({ kind, id }) =>
    connect(simulatedController(kind, simulation.constellation), {
      server: url,
      id,
      token,
      heartbeat: false,
    }),
  );
  // One that is refused has been taken over by an outside adapter, and has nothing more to do.
  for (const { done } of adapters) done.catch(() => {});
  while (!wanted.every(({ adapter, claimed }) => adapter || claimed)) await firstValueFrom(arrivals$);
  return async () => {
    await Promise.allSettled(adapters.map((adapter) => adapter.stop()));
    for (const client of server.clients) client.terminate();
    server.close();
  };
}
