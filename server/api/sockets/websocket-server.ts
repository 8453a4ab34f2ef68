import { type IncomingMessage, STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import { type WebSocket, WebSocketServer } from "ws";
import type { Engine } from "../../simulation/simulation.ts";
import { bearerOf, Denied } from "../access/access.ts";
import { MAX_CHANNEL_FEEDS, MAX_MESSAGE_BYTES, PING_MS, VIEWER_MESSAGES } from "../access/limits.ts";
import { Allowance } from "../access/token-bucket.ts";
import { type Api, answerTo } from "../requests/error-response.ts";
import { serveAdapter } from "./adapter-socket.ts";
import { serveChannel } from "./channel-socket.ts";
import { StreamSockets } from "./stream-socket.ts";

const GOING_AWAY = 1001;

/** Each `/v1/NAME`, with the role that it needs. */
export const SOCKET_ROLES = { stream: "viewer", channel: "viewer", adapter: "adapter" } as const;
type Kind = keyof typeof SOCKET_ROLES;

function refuse(socket: Duplex, status: number, reason: string): void {
  const headers = `Connection: close\r\nContent-Type: text/plain\r\nContent-Length: ${Buffer.byteLength(reason)}`;
  socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n${reason}`, () =>
    socket.destroy(),
  );
}

/** These routes only send, so a client that keeps talking is cut off. */
function limitMessages(socket: WebSocket): void {
  const allowance = new Allowance(VIEWER_MESSAGES);
  const count = (): unknown => allowance.take(0) > 0 && socket.terminate();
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

/** The plain WebSocket routes. */
export class SocketRoutes {
  readonly clients: Readonly<Record<Kind, Set<WebSocket>>> = {
    stream: new Set(),
    channel: new Set(),
    adapter: new Set(),
  };
  readonly #api: Api;
  readonly #requireRoom: () => void;
  readonly #stream: StreamSockets;
  readonly #server = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  readonly #engines = new WeakMap<WebSocket, Engine>();

  /** `requireRoom` throws a Denied when there are too many viewers. */
  constructor(api: Api, requireRoom: () => void) {
    this.#requireRoom = requireRoom;
    this.#api = api;
    this.#stream = new StreamSockets(api);
    // What was connected to the engine of a run that has been replaced must connect again.
    api.feed.resets$.subscribe(() => {
      for (const client of this.#server.clients) {
        const engine = this.#engines.get(client);
        if (engine && engine !== api.desk.engine) client.close(GOING_AWAY);
      }
    });
  }

  async upgrade(request: IncomingMessage, socket: Duplex, head: Buffer, letIn: Promise<void>): Promise<void> {
    const [path = "", query] = (request.url ?? "").split(/\?(.*)/);
    const kind = (Object.keys(SOCKET_ROLES) as Kind[]).find((name) => path === `/v1/${name}`);
    socket.on("error", () => socket.destroy());
    try {
      await letIn;
      if (!kind) return refuse(socket, 404, "No such WebSocket.");
      const serve = this.#serverFor(kind, request, new URLSearchParams(query));
      this.#server.handleUpgrade(request, socket, head, (client) => {
        // ws closes the connection itself after a malformed or oversized frame.
        client.on("error", () => {}).on("close", () => this.clients[kind].delete(client));
        this.clients[kind].add(client);
        client.on(
          "close",
          this.#api.access.watch(bearerOf(request), () => client.terminate()),
        );
        if (kind !== "adapter") for (const limit of [limitMessages, requirePongs]) limit(client);
        serve(client);
      });
    } catch (error) {
      const { status, message } = answerTo(error, this.#api.logger, request.socket.remoteAddress);
      refuse(socket, status, message);
    }
  }

  close(): void {
    for (const client of this.#server.clients) client.close(GOING_AWAY);
  }

  terminate(): void {
    for (const client of this.#server.clients) client.terminate();
  }

  #serverFor(kind: Kind, request: IncomingMessage, query: URLSearchParams): (client: WebSocket) => void {
    const { access, desk } = this.#api;
    const caller = access.admit(bearerOf(request), SOCKET_ROLES[kind]);
    if (kind === "stream") {
      desk.requireCurrent();
      this.#requireRoom();
      return (client) => this.#stream.serve(client, query, caller);
    }
    const { engine, limitation } = desk;
    if (!engine) throw new Denied(409, `There is no /v1/${kind} here: ${limitation}.`);
    if (kind === "channel" && this.clients.channel.size >= MAX_CHANNEL_FEEDS) {
      throw new Denied(429, `There are ${MAX_CHANNEL_FEEDS} channel feeds already, which is the limit.`);
    }
    return (client) => {
      this.#engines.set(client, engine);
      if (kind === "channel") serveChannel(client, query, engine);
      else serveAdapter(client, engine, { builtIn: false, devices: caller.devices });
    };
  }
}
