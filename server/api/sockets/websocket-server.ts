import { type IncomingMessage, STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import { type WebSocket, WebSocketServer } from "ws";
import type { Role } from "../../../shared/protocol/requests.ts";
import { type AccessControl, bearerOf, type Caller } from "../access/access-control.ts";
import { MAX_MESSAGE_BYTES, PING_MS, VIEWER_MESSAGES } from "../access/limits.ts";
import { TokenBucket } from "../access/token-bucket.ts";
import type { Logger } from "../monitoring/logger.ts";
import { errorResponse } from "../requests/error-response.ts";

/** Close codes. */
export const GOING_AWAY = 1001;
export const POLICY_VIOLATION = 1008;

export interface WebSocketRoute {
  readonly role: Role;
  /** Its clients only listen, so one that keeps talking, or answers no ping, is cut off. */
  readonly oneWay: boolean;
  /** Throws an HttpError to refuse the client, or returns what serves it. `open` counts the route's clients. */
  accept(query: URLSearchParams, caller: Caller, open: number): (client: WebSocket) => void;
}

function refuse(socket: Duplex, status: number, reason: string): void {
  const headers = `Connection: close\r\nContent-Type: text/plain\r\nContent-Length: ${Buffer.byteLength(reason)}`;
  socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n${reason}`, () =>
    socket.destroy(),
  );
}

function limitMessages(socket: WebSocket): void {
  const bucket = new TokenBucket(VIEWER_MESSAGES);
  const count = (): unknown => bucket.take(0) > 0 && socket.terminate();
  socket.on("message", count).on("ping", count).on("pong", count);
}

function requirePongs(socket: WebSocket): void {
  let answered = true;
  const timer = setInterval(() => {
    if (answered) socket.ping();
    else socket.terminate();
    answered = false;
  }, PING_MS).unref();
  socket.on("close", () => clearInterval(timer));
  socket.on("pong", () => {
    answered = true;
  });
}

/** Serves each of `routes` as a plain WebSocket at `/v1/NAME`. */
export class WebSocketRouter {
  readonly #routes: ReadonlyMap<string, WebSocketRoute & { name: string; clients: Set<WebSocket> }>;
  readonly #access: AccessControl;
  readonly #logger: Logger;
  readonly #server = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });

  constructor(routes: Record<string, WebSocketRoute>, access: AccessControl, logger: Logger) {
    this.#routes = new Map(
      Object.entries(routes).map(([name, route]) => [`/v1/${name}`, { ...route, name, clients: new Set() }]),
    );
    this.#access = access;
    this.#logger = logger;
  }

  /** The number of clients of each route. */
  get counts(): Record<string, number> {
    return Object.fromEntries([...this.#routes.values()].map(({ name, clients }) => [name, clients.size]));
  }

  async upgrade(request: IncomingMessage, socket: Duplex, head: Buffer, letIn: Promise<void>): Promise<void> {
    const [path = "", query] = (request.url ?? "").split(/\?(.*)/);
    const route = this.#routes.get(path);
    socket.on("error", () => socket.destroy());
    try {
      await letIn;
      if (!route) return refuse(socket, 404, "No such WebSocket.");
      const caller = this.#access.admit(bearerOf(request), route.role);
      const serve = route.accept(new URLSearchParams(query), caller, route.clients.size);
      this.#server.handleUpgrade(request, socket, head, (client) => {
        const stopWatching = this.#access.watch(bearerOf(request), () => client.terminate());
        route.clients.add(client);
        // ws closes the connection itself after a malformed or oversized frame.
        client.on("error", () => {});
        client.on("close", stopWatching).on("close", () => route.clients.delete(client));
        if (route.oneWay) for (const limit of [limitMessages, requirePongs]) limit(client);
        serve(client);
      });
    } catch (error) {
      const { status, message } = errorResponse(error, this.#logger, request.socket.remoteAddress);
      refuse(socket, status, message);
    }
  }

  close(): void {
    for (const client of this.#server.clients) client.close(GOING_AWAY);
  }

  terminate(): void {
    for (const client of this.#server.clients) client.terminate();
  }
}
