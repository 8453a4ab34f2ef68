import type { Server as HttpServer, IncomingMessage } from "node:http";
import { Server, type Socket } from "socket.io";
import { check } from "../../shared/input/explain.ts";
import { InputError } from "../../shared/input/input-error.ts";
import { unknownName } from "../../shared/input/nearest.ts";
import type { Reply, ToDashboard } from "../../shared/protocol/viewer.ts";
import type { Feed } from "../engine/feed.ts";
import { catchUp, resumeSchema } from "./catch-up.ts";
import { MAX_MESSAGE_BYTES } from "./limits.ts";
import type { Requests } from "./requests.ts";

type Dashboard = Socket<Record<string, never>, ToDashboard>;

const HISTORY = 1000;
/** Rooms: those that get events as they happen, and those of them that read fast enough for frames. */
const LIVE = "live";
const KEEPING_UP = "keeping-up";
const CONFLATE_PACKETS = 20;
const DISCONNECT_PACKETS = 2000;

/** Engine.IO queues packets here while its transport is busy. It has no public count of them. */
function backlogOf(socket: Dashboard): number {
  return (socket.conn as unknown as { writeBuffer: unknown[] }).writeBuffer.length;
}

async function answer(requests: Requests, name: unknown, body: unknown): Promise<Reply> {
  try {
    const handler = requests.get(String(name));
    if (!handler) throw new InputError(unknownName("request", String(name), [...requests.keys()]));
    return { ok: true, result: await handler.run(body) };
  } catch (error) {
    if (!(error instanceof InputError)) console.error(error);
    return {
      ok: false,
      error: error instanceof InputError ? error.message : "The server could not do that.",
    };
  }
}

function serve(socket: Dashboard, feed: Feed, requests: Requests): void {
  socket.onAny(async (name: unknown, ...args: unknown[]) => {
    const acknowledge = args.at(-1);
    const reply = await answer(requests, name, typeof args[0] === "function" ? undefined : args[0]);
    if (typeof acknowledge === "function") acknowledge(reply);
  });
  const resume = check(resumeSchema, socket.handshake.auth);
  catchUp(
    feed,
    {
      snapshot: (snapshot) => socket.emit("snapshot", snapshot),
      page: (events, sent) => {
        socket.emit("events", events);
        if (backlogOf(socket) === 0) setImmediate(() => socket.connected && sent());
        else socket.conn.once("drain", () => setImmediate(() => socket.connected && sent()));
      },
      goLive: () => socket.join([LIVE, KEEPING_UP]),
      disconnect: () => socket.conn.close(true),
    },
    "value" in resume ? resume.value : {},
    HISTORY,
  );
}

/** Serves dashboards over Socket.IO. A slow one loses frames and never events. */
export function serveDashboards(
  server: HttpServer,
  feed: Feed,
  requests: Requests,
  refusalOf: (request: IncomingMessage) => string | undefined,
): Server {
  const io = new Server<Record<string, never>, ToDashboard>(server, {
    serveClient: false,
    // The plain WebSocket routes share this HTTP server.
    destroyUpgrade: false,
    maxHttpBufferSize: MAX_MESSAGE_BYTES,
    allowRequest: (request, decide) => {
      const refusal = refusalOf(request);
      decide(refusal, refusal === undefined);
    },
  });
  io.on("connection", (socket) => serve(socket, feed, requests));
  feed.events$.subscribe((events) => io.to(LIVE).emit("events", events));
  feed.readings$.subscribe((readings) => io.to(KEEPING_UP).emit("readings", readings));
  feed.frames$.subscribe((frame) => {
    for (const socket of io.sockets.sockets.values()) {
      const backlog = backlogOf(socket);
      if (backlog > DISCONNECT_PACKETS) socket.conn.close(true);
      else if (backlog > CONFLATE_PACKETS) socket.leave(KEEPING_UP);
      else if (backlog === 0 && !socket.rooms.has(KEEPING_UP) && socket.rooms.has(LIVE))
        socket.join(KEEPING_UP);
    }
    io.to(KEEPING_UP).emit("frame", frame);
  });
  return io;
}
