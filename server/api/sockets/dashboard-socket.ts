import type { Server as HttpServer, IncomingMessage } from "node:http";
import { Server } from "socket.io";
import { check } from "../../../shared/errors/explain.ts";
import type { Reply } from "../../../shared/protocol/viewer.ts";
import { type AccessControl, HttpError } from "../access/access-control.ts";
import { DASHBOARD_PACKETS, MAX_MESSAGE_BYTES, PING_MS, VIEWER_MESSAGES } from "../access/limits.ts";
import { TokenBucket } from "../access/token-bucket.ts";
import type { Logger } from "../monitoring/logger.ts";
import { errorResponse } from "../requests/error-response.ts";
import type { Client } from "../requests/fair-queue.ts";
import type { RequestRouter } from "../requests/request-router.ts";
import { catchUp, resumeSchema, type Viewer, type ViewerDependencies } from "./catch-up.ts";
import {
  backlogOf,
  cutOff,
  type Dashboard,
  DashboardBroadcaster,
  type DashboardServer,
  hasStoppedReading,
} from "./dashboard-broadcaster.ts";

const HISTORY = 1000;
/** A connection that has not shown a valid token by then is closed. */
const SIGN_IN_MS = 10_000;

/** Also counts what never becomes a request, such as signing in again and again. */
function limitPackets(connection: Dashboard["conn"]): void {
  const bucket = new TokenBucket(DASHBOARD_PACKETS);
  const count = (): unknown => bucket.take(0) > 0 && cutOff(connection);
  const countPings = (): unknown =>
    (connection.transport as { socket?: NodeJS.EventEmitter }).socket?.on("ping", count).on("pong", count);
  connection.on("packet", count).on("upgrade", countPings);
  countPings();
}

function answerRequests(socket: Dashboard, client: Client, router: RequestRouter, logger: Logger): void {
  const bucket = new TokenBucket(VIEWER_MESSAGES);
  socket.onAny(async (name: unknown, ...args: unknown[]) => {
    const acknowledge = args.at(-1);
    let reply: Reply;
    try {
      if (bucket.take(0) > 0)
        throw new HttpError(429, `Too many requests: the limit is ${VIEWER_MESSAGES.perS} a second.`);
      const requestName = typeof name === "string" ? name : "";
      const body = typeof args[0] === "function" ? undefined : args[0];
      const result = await router.handle(requestName, body, socket.data.caller, client);
      reply = { ok: true, result };
    } catch (error) {
      reply = { ok: false, error: errorResponse(error, logger, socket.handshake.address).message };
    }
    if (hasStoppedReading(socket)) cutOff(socket.conn);
    else if (typeof acknowledge === "function") acknowledge(reply);
  });
}

function serve(socket: Dashboard, broadcaster: DashboardBroadcaster, dependencies: ViewerDependencies): void {
  const { auth } = socket.handshake;
  const disconnect = (): void => cutOff(socket.conn);
  const viewer: Viewer = {
    caller: socket.data.caller,
    get destroyed(): boolean {
      return socket.disconnected;
    },
    snapshot: (snapshot) => (hasStoppedReading(socket) ? disconnect() : socket.emit("snapshot", snapshot)),
    page: (events, sent) => {
      socket.emit("events", events);
      if (backlogOf(socket).length === 0) sent();
      else socket.conn.once("drain", sent);
    },
    setLive: (live) => broadcaster.setLive(socket, live),
    disconnect: () => socket.connected && disconnect(),
  };
  const resume = check(resumeSchema, auth);
  answerRequests(socket, viewer, dependencies.router, dependencies.logger);
  socket.on("disconnect", catchUp(dependencies, viewer, "value" in resume ? resume.value : {}, HISTORY));
}

/** Serves dashboards over Socket.IO. */
export function serveDashboards(
  server: HttpServer,
  access: AccessControl,
  { feed, router, logger }: ViewerDependencies,
  letIn: (request: IncomingMessage) => Promise<void>,
): { count(): number; close(): void } {
  const io: DashboardServer = new Server(server, {
    serveClient: false,
    // The plain WebSocket routes share this HTTP server.
    destroyUpgrade: false,
    maxHttpBufferSize: MAX_MESSAGE_BYTES,
    connectTimeout: SIGN_IN_MS,
    pingInterval: PING_MS,
    pingTimeout: PING_MS,
    allowRequest: (request, decide) =>
      letIn(request).then(
        () => decide(undefined, true),
        (error) => decide(errorResponse(error, logger, request.socket.remoteAddress).message, false),
      ),
  });
  const broadcaster = new DashboardBroadcaster(io, feed);
  const signingIn = new WeakSet<object>();
  io.engine.on("connection", limitPackets);
  io.use(async (socket, next) => {
    const { auth, address } = socket.handshake;
    // Socket.IO would make a viewer of each attempt that a connection has under way.
    if (signingIn.has(socket.conn)) return cutOff(socket.conn);
    signingIn.add(socket.conn);
    try {
      access.admit(auth.token, "viewer");
      // When many dashboards reconnect at once, they wait in the queue. The token is checked again after that wait.
      socket.data.caller = await router.read({ destroyed: false }, () => access.admit(auth.token, "viewer"));
      next();
    } catch (error) {
      const { status, message } = errorResponse(error, logger, address);
      const code = status === 401 || status === 403 ? "unauthorized" : "unavailable";
      next(Object.assign(new Error(message), { data: { code } }));
    }
    setImmediate(() => signingIn.delete(socket.conn));
  });
  io.on("connection", (socket) => {
    const stopWatching = access.watch(socket.handshake.auth.token, () => cutOff(socket.conn));
    socket.on("disconnect", stopWatching);
    serve(socket, broadcaster, { feed, router, logger });
  });
  return {
    count: () => io.engine.clientsCount,
    close(): void {
      broadcaster.flush();
      io.engine.close();
    },
  };
}
