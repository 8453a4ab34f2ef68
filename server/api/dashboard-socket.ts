import type { Server as HttpServer, IncomingMessage } from "node:http";
import { Server, type Socket } from "socket.io";
import { check } from "../../shared/input/explain.ts";
import type { Reply, ToDashboard } from "../../shared/protocol/viewer.ts";
import { type Caller, Denied } from "../access/access.ts";
import { Allowance } from "./allowance.ts";
import { type Api, answerTo } from "./api.ts";
import { catchUp, resumeSchema } from "./catch-up.ts";
import { MAX_MESSAGE_BYTES, MAX_UNSENT_BYTES, VIEWER_MESSAGES } from "./limits.ts";

type Nothing = Record<string, never>;
type Dashboard = Socket<Nothing, ToDashboard, Nothing, { caller: Caller }>;

const HISTORY = 1000;
/** Rooms: those that get events as they happen, and those of them that read fast enough for frames. */
const LIVE = "live";
const KEEPING_UP = "keeping-up";
const CONFLATE_PACKETS = 20;
/** A connection that has not shown a valid token by then is closed. */
const SIGN_IN_MS = 10_000;

/** Engine.IO queues packets here while its transport is busy. It has no public count of them. */
function backlogOf(socket: Dashboard): readonly { data?: { length: number } }[] {
  return (socket.conn as unknown as { writeBuffer: { data?: { length: number } }[] }).writeBuffer;
}

function hasStoppedReading(socket: Dashboard): boolean {
  return backlogOf(socket).reduce((bytes, { data }) => bytes + (data?.length ?? 0), 0) > MAX_UNSENT_BYTES;
}

function answerRequests(socket: Dashboard, { desk, logger }: Api): void {
  const allowance = new Allowance(VIEWER_MESSAGES);
  socket.onAny(async (name: unknown, ...args: unknown[]) => {
    const acknowledge = args.at(-1);
    let reply: Reply;
    try {
      if (allowance.take(0) > 0)
        throw new Denied(429, `Too many requests: the limit is ${VIEWER_MESSAGES.perS} a second.`);
      const body = typeof args[0] === "function" ? undefined : args[0];
      reply = {
        ok: true,
        result: await desk.ask(typeof name === "string" ? name : "", body, socket.data.caller),
      };
    } catch (error) {
      reply = { ok: false, error: answerTo(error, logger).message };
    }
    if (hasStoppedReading(socket)) socket.conn.close(true);
    else if (typeof acknowledge === "function") acknowledge(reply);
  });
}

function serve(socket: Dashboard, api: Api): void {
  answerRequests(socket, api);
  const resume = check(resumeSchema, socket.handshake.auth);
  const gone = catchUp(
    api.feed,
    api.desk,
    {
      caller: socket.data.caller,
      snapshot: (snapshot) => socket.emit("snapshot", snapshot),
      page: (events, sent) => {
        socket.emit("events", events);
        if (backlogOf(socket).length === 0) setImmediate(sent);
        else socket.conn.once("drain", () => setImmediate(sent));
      },
      setLive: (live) => {
        for (const room of [LIVE, KEEPING_UP]) void (live ? socket.join(room) : socket.leave(room));
      },
      disconnect: () => socket.conn.close(true),
    },
    "value" in resume ? resume.value : {},
    HISTORY,
  );
  socket.on("disconnect", gone);
}

/** Serves dashboards over Socket.IO. A slow one loses frames and never events. */
export function serveDashboards(
  server: HttpServer,
  api: Api,
  letIn: (request: IncomingMessage) => Promise<void>,
): Server {
  const { feed, access, logger } = api;
  const io = new Server<Nothing, ToDashboard, Nothing, { caller: Caller }>(server, {
    serveClient: false,
    // The plain WebSocket routes share this HTTP server.
    destroyUpgrade: false,
    maxHttpBufferSize: MAX_MESSAGE_BYTES,
    connectTimeout: SIGN_IN_MS,
    allowRequest: (request, decide) =>
      letIn(request).then(
        () => decide(undefined, true),
        (error) => decide(answerTo(error, logger).message, false),
      ),
  });
  io.use((socket, next) => {
    try {
      socket.data.caller = access.admit(socket.handshake.auth.token, "viewer");
      next();
    } catch (error) {
      next(Object.assign(new Error(answerTo(error, logger).message), { data: { code: "unauthorized" } }));
    }
  });
  io.on("connection", (socket) => serve(socket, api));
  feed.events$.subscribe((events) => io.to(LIVE).emit("events", events));
  feed.readings$.subscribe((readings) => io.to(KEEPING_UP).emit("readings", readings));
  feed.frames$.subscribe((frame) => {
    for (const socket of io.sockets.sockets.values()) {
      const backlog = backlogOf(socket).length;
      if (hasStoppedReading(socket)) socket.conn.close(true);
      else if (backlog > CONFLATE_PACKETS) socket.leave(KEEPING_UP);
      else if (backlog === 0 && !socket.rooms.has(KEEPING_UP) && socket.rooms.has(LIVE))
        socket.join(KEEPING_UP);
    }
    io.to(KEEPING_UP).emit("frame", frame);
  });
  return io;
}
