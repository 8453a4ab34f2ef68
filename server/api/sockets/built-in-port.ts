import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { WebSocketServer } from "ws";
import { newSecret } from "../../input/tokens.ts";
import type { Engine } from "../../simulation/simulation.ts";
import { bearerOf } from "../access/access.ts";
import { MAX_MESSAGE_BYTES } from "../access/limits.ts";
import { serveAdapter } from "./adapter-socket.ts";

/**
 * A loopback port for the built-in adapters alone, with a token that never leaves the process. They then need
 * no certificate for the public port, and count against none of its limits.
 */
export async function openBuiltInPort(
  engine: Engine,
): Promise<{ url: string; token: string; close(): void }> {
  const token = newSecret();
  const server = new WebSocketServer({
    host: "127.0.0.1",
    port: 0,
    backlog: 4096,
    maxPayload: MAX_MESSAGE_BYTES,
    verifyClient: ({ req }, decide) => decide(bearerOf(req) === token, 401),
  });
  server.on("connection", (client) =>
    serveAdapter(
      client.on("error", () => {}),
      engine,
      { builtIn: true },
    ),
  );
  await once(server, "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    token,
    close(): void {
      for (const client of server.clients) client.terminate();
      server.close();
    },
  };
}
