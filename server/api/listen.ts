import type { IncomingMessage, Server } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import Fastify, { type FastifyInstance } from "fastify";
import { InputError } from "../../shared/errors/input-error.ts";
import { Denied } from "./access/access.ts";
import {
  HTTP_REQUESTS,
  MAX_CONNECTIONS,
  MAX_MESSAGE_BYTES,
  MAX_PIPELINED,
  MAX_VIEWERS,
} from "./access/limits.ts";
import { crossSiteRefusal } from "./access/same-origin.ts";
import { allowancesByAddress } from "./access/token-bucket.ts";
import { followMetrics } from "./monitoring/metrics.ts";
import type { Api } from "./requests/error-response.ts";
import { addRoutes } from "./routes.ts";
import { serveDashboards } from "./sockets/dashboard-socket.ts";
import { SocketRoutes } from "./sockets/websocket-server.ts";

export interface Address {
  readonly host: string;
  readonly port: number;
  /** PEM text. */
  readonly tls?: { cert: string; key: string } | undefined;
}

export interface Listener {
  readonly url: string;
  /** Lets clients in. Until then they wait, so that none sees a run that is half set up. */
  open(): void;
  close(): Promise<void>;
}

const CLOSE_TIMEOUT_MS = 500;
const REQUEST_TIMEOUT_MS = 30_000;
/** A request over the rate waits for its turn, unless that would take longer than this. */
const PATIENCE_MS = 1000;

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

function hostOf({ address, family, port }: AddressInfo): string {
  const host =
    { "0.0.0.0": "127.0.0.1", "::": "[::1]" }[address] ?? (family === "IPv6" ? `[${address}]` : address);
  return `${host}:${port}`;
}

/** Node would work out, and hold, the answers to all the requests that a client sends without reading any. */
function limitPipelining(server: Server): void {
  const unanswered = new WeakMap<object, number>();
  server.prependListener("request", ({ socket }, response) => {
    const count = (change: number): number => {
      const sum = (unanswered.get(socket) ?? 0) + change;
      unanswered.set(socket, sum);
      return sum;
    };
    if (count(1) > MAX_PIPELINED) socket.destroy();
    response.once("finish", () => count(-1));
  });
}

/** HTTP, Socket.IO and the plain WebSocket routes, on one port. */
export async function listen({ host, port, tls }: Address, api: Api): Promise<Listener> {
  let open = (): void => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  const allowanceOf = allowancesByAddress(HTTP_REQUESTS);
  async function letIn(request: IncomingMessage): Promise<void> {
    const refusal = crossSiteRefusal(request, api.access.needsTokens);
    if (refusal !== undefined) throw new Denied(403, refusal);
    const waitMs = allowanceOf(request.socket.remoteAddress).take(PATIENCE_MS);
    if (waitMs === Infinity)
      throw new Denied(429, `Too many requests: the limit is ${HTTP_REQUESTS.perS} a second.`);
    if (waitMs > 0) await sleep(waitMs);
    await opened;
  }

  const settings = {
    bodyLimit: MAX_MESSAGE_BYTES,
    forceCloseConnections: true,
    requestTimeout: REQUEST_TIMEOUT_MS,
    // Of silence either way, so it also ends a client that does not read its answer.
    connectionTimeout: REQUEST_TIMEOUT_MS,
    keepAliveTimeout: REQUEST_TIMEOUT_MS,
  };
  const app = Fastify({
    ...settings,
    https: tls ? { ...tls, handshakeTimeout: REQUEST_TIMEOUT_MS } : null,
  }) as unknown as FastifyInstance;
  app.server.maxConnections = MAX_CONNECTIONS;
  app.addHook("onRequest", (request) => letIn(request.raw));
  function requireRoom(): void {
    if (dashboards.count() + sockets.clients.stream.size >= MAX_VIEWERS)
      throw new Denied(429, `There are ${MAX_VIEWERS} viewers already, which is the limit. Use a relay.`);
  }
  const sockets = new SocketRoutes(api, requireRoom);
  const metrics = followMetrics(api, () => ({
    dashboard: dashboards.count(),
    ...Object.fromEntries(Object.entries(sockets.clients).map(([kind, { size }]) => [kind, size])),
  }));
  await addRoutes(app, api, metrics);
  const dashboards = serveDashboards(app.server, api, (request) => letIn(request).then(requireRoom));
  limitPipelining(app.server);
  app.server.on("upgrade", (request, socket, head) => {
    if (!request.url?.startsWith("/socket.io/")) void sockets.upgrade(request, socket, head, letIn(request));
  });

  try {
    await app.listen({ host, port, backlog: MAX_CONNECTIONS });
  } catch (error) {
    dashboards.close();
    throw explainListenError(error as NodeJS.ErrnoException, host, port);
  }
  return {
    url: `${tls ? "https" : "http"}://${hostOf(app.server.address() as AddressInfo)}`,
    open,
    async close(): Promise<void> {
      sockets.close();
      dashboards.close();
      await Promise.race([app.close(), sleep(CLOSE_TIMEOUT_MS, undefined, { ref: false })]);
      sockets.terminate();
    },
  };
}
