import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import Fastify from "fastify";
import { WebSocketServer } from "ws";
import { InputError } from "../../shared/input/input-error.ts";
import { serveChannel } from "../channel/channel-socket.ts";
import type { Engine } from "../engine/engine.ts";
import type { Feed } from "../engine/feed.ts";
import { serveAdapter } from "./adapter-socket.ts";
import { serveDashboards } from "./dashboard-socket.ts";
import { addRoutes } from "./http-routes.ts";
import { MAX_MESSAGE_BYTES } from "./limits.ts";
import type { Requests } from "./requests.ts";
import { crossSiteRefusal } from "./same-origin.ts";
import { StreamSockets } from "./stream-socket.ts";

export interface ListenOptions {
  readonly host: string;
  readonly port: number;
  readonly feed: Feed;
  readonly requests: Requests;
  /** Without one, as in a replay, no adapter can connect. */
  readonly engine?: Engine;
}

export interface Listener {
  readonly url: string;
  /** Marks an adapter as built in. It never leaves the process. */
  readonly builtInToken: string;
  /** Lets viewers in. Until then they wait, so that none sees a run that is half set up. */
  open(): void;
  close(): Promise<void>;
}

const GOING_AWAY = 1001;
const CLOSE_TIMEOUT_MS = 500;

function explainListenError(error: NodeJS.ErrnoException, host: string, port: number): Error {
  switch (error.code) {
    case "EADDRINUSE":
      return new InputError(
        `Port ${port} on ${host} is already in use. Stop what uses it, or choose another --port.`,
      );
    case "EACCES":
      return new InputError(`This user may not listen on port ${port}. Choose a --port above 1023.`);
    case "EADDRNOTAVAIL":
    case "ENOTFOUND":
    case "EAI_AGAIN":
    case "EINVAL":
      return new InputError(`--host: ${JSON.stringify(host)} is not an address of this machine.`);
    default:
      return error;
  }
}

function urlOf({ address, family, port }: AddressInfo): string {
  const host =
    { "0.0.0.0": "127.0.0.1", "::": "[::1]" }[address] ?? (family === "IPv6" ? `[${address}]` : address);
  return `http://${host}:${port}`;
}

function refuseUpgrade(socket: Duplex, status: string, reason: string): void {
  const headers = `Connection: close\r\nContent-Type: text/plain\r\nContent-Length: ${Buffer.byteLength(reason)}`;
  socket.end(`HTTP/1.1 ${status}\r\n${headers}\r\n\r\n${reason}`, () => socket.destroy());
}

/** HTTP, Socket.IO and the plain WebSocket routes, on one port. */
export async function listen({ host, port, feed, requests, engine }: ListenOptions): Promise<Listener> {
  const builtInToken = randomUUID();
  const refusalOf = (request: IncomingMessage): string | undefined => crossSiteRefusal(request, host);
  let open = (): void => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });

  const app = Fastify({ bodyLimit: MAX_MESSAGE_BYTES, forceCloseConnections: true });
  app.addHook("onRequest", async (request, reply) => {
    const error = refusalOf(request.raw);
    if (error !== undefined) await reply.code(403).send({ error });
    else await opened;
  });
  await addRoutes(app, feed, requests);
  const io = serveDashboards(app.server, feed, requests, refusalOf);
  io.use((_socket, next) => void opened.then(() => next()));

  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  const stream = new StreamSockets(feed);
  app.server.on("upgrade", async (request, socket, head) => {
    const [path = "", query] = (request.url ?? "").split("?");
    if (path.startsWith("/socket.io/")) return;
    socket.on("error", () => socket.destroy());
    const refusal = refusalOf(request);
    if (refusal !== undefined) return refuseUpgrade(socket, "403 Forbidden", refusal);
    const forAdapter = engine && path === "/v1/adapter";
    const forChannel = engine && path === "/v1/channel";
    if (!forAdapter && !forChannel && path !== "/v1/stream")
      return refuseUpgrade(socket, "404 Not Found", "No such WebSocket.");
    const builtIn = request.headers.authorization === `Bearer ${builtInToken}`;
    if (!builtIn) await opened;
    sockets.handleUpgrade(request, socket, head, (client) => {
      // ws closes the connection itself after a malformed or oversized frame.
      client.on("error", () => {});
      if (forAdapter) serveAdapter(client, engine, builtIn);
      else if (forChannel) serveChannel(client, new URLSearchParams(query), engine);
      else stream.serve(client, new URLSearchParams(query));
    });
  });

  try {
    await app.listen({ host, port });
  } catch (error) {
    io.engine.close();
    throw explainListenError(error as NodeJS.ErrnoException, host, port);
  }
  return {
    url: urlOf(app.server.address() as AddressInfo),
    builtInToken,
    open,
    async close(): Promise<void> {
      for (const client of sockets.clients) client.close(GOING_AWAY);
      io.engine.close();
      const timeout = new Promise((resolve) => setTimeout(resolve, CLOSE_TIMEOUT_MS).unref());
      await Promise.race([app.close(), timeout]);
      for (const client of sockets.clients) client.terminate();
    },
  };
}
