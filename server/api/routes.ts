import type { IncomingMessage } from "node:http";
import { join } from "node:path";
import fastifyStatic from "@fastify/static";
import type { FastifyInstance, FastifyRequest } from "fastify";
import type { WebSocket } from "ws";
import type { TakenReply } from "../../shared/protocol/adapter.ts";
import { packageRoot } from "../input/files/package-root.ts";
import type { Simulation } from "../simulation/simulation.ts";
import { type AccessControl, bearerOf, type Caller, HttpError } from "./access/access-control.ts";
import { MAX_CHANNEL_FEEDS, MAX_VIEWERS } from "./access/limits.ts";
import { followMetrics } from "./monitoring/metrics.ts";
import { REQUEST_NAMES } from "./requests/request-router.ts";
import { stateOf } from "./requests/state.ts";
import { serveAdapter } from "./sockets/adapter-socket.ts";
import type { ViewerDependencies } from "./sockets/catch-up.ts";
import { serveChannel } from "./sockets/channel-socket.ts";
import { serveDashboards } from "./sockets/dashboard-socket.ts";
import { StreamSockets } from "./sockets/stream-socket.ts";
import { GOING_AWAY, type WebSocketRoute, WebSocketRouter } from "./sockets/websocket-server.ts";

const CONTENT_SECURITY_POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; frame-ancestors 'none'";

/** The query of `GET /v1/events`, as the body of the `events` request. */
function eventQueryIn(query: object): object {
  const entries = Object.entries(query).map(([key, value]) => {
    if (key === "type") return [key, [value].flat().flatMap((list) => String(list).split(","))];
    return [key, ["since", "before", "limit"].includes(key) && /^-?\d+$/.test(value) ? Number(value) : value];
  });
  return Object.fromEntries(entries);
}

interface Dependencies extends ViewerDependencies {
  readonly access: AccessControl;
  /** With `--redis`: whether Redis is up to date. */
  readonly isPublishing: () => boolean | undefined;
  /** Resolves when a request or a new socket may go on, and rejects if it may not. */
  readonly letIn: (request: IncomingMessage) => Promise<void>;
}

/** `requireRoom` throws an HttpError when there are too many viewers. */
export function webSocketRoutes(
  { feed, router, logger }: ViewerDependencies,
  requireRoom: () => void,
): Record<string, WebSocketRoute> {
  const streams = new StreamSockets({ feed, router, logger });
  /** Serves a client from the present simulation. When the run is replaced, the client must connect again. */
  function withSimulation(
    name: string,
    serve: (client: WebSocket, simulation: Simulation) => void,
  ): (client: WebSocket) => void {
    const { simulation, limitation } = router.backend();
    if (!simulation) throw new HttpError(409, `There is no /v1/${name} here: ${limitation}.`);
    return (client) => {
      const resets = feed.resets$.subscribe(
        () => router.backend().simulation === simulation || client.close(GOING_AWAY),
      );
      client.on("close", () => resets.unsubscribe());
      serve(client, simulation);
    };
  }
  return {
    stream: {
      role: "viewer",
      oneWay: true,
      accept: (query, caller) => {
        router.requireCurrent();
        requireRoom();
        return (client) => streams.serve(client, query, caller);
      },
    },
    channel: {
      role: "viewer",
      oneWay: true,
      accept: (query, _caller, open) => {
        const serve = withSimulation("channel", (client, run) => serveChannel(client, query, run));
        if (open < MAX_CHANNEL_FEEDS) return serve;
        throw new HttpError(429, `There are ${MAX_CHANNEL_FEEDS} channel feeds already, which is the limit.`);
      },
    },
    adapter: {
      role: "adapter",
      oneWay: false,
      accept: (_query, { devices }) =>
        withSimulation("adapter", (client, run) => serveAdapter(client, run, { builtIn: false, devices })),
    },
  };
}

/** Adds every route of the server: HTTP, plain WebSockets, and Socket.IO for dashboards. */
export async function addRoutes(
  app: FastifyInstance,
  { feed, router, logger, access, isPublishing, letIn }: Dependencies,
): Promise<Pick<WebSocketRouter, "close" | "terminate">> {
  function requireRoom(): void {
    if (dashboards.count() + (sockets.counts.stream ?? 0) < MAX_VIEWERS) return;
    throw new HttpError(429, `There are ${MAX_VIEWERS} viewers already, which is the limit. Use a relay.`);
  }
  const sockets = new WebSocketRouter(webSocketRoutes({ feed, router, logger }, requireRoom), access, logger);
  const metrics = followMetrics(feed, isPublishing, () => ({
    dashboard: dashboards.count(),
    ...sockets.counts,
  }));

  const callerOf = ({ raw }: FastifyRequest): Caller => access.admit(bearerOf(raw), "viewer");
  await app.register(async (guarded) => {
    guarded.addHook("onRequest", async (request) => void callerOf(request));
    guarded.get("/v1/state", ({ socket }) => router.read(socket, () => stateOf(feed)));
    guarded.get("/v1/events", (request) =>
      router.handle("events", eventQueryIn(request.query as object), callerOf(request), request.socket),
    );
    guarded.get("/metrics", async ({ socket }, reply) => {
      const text = await router.read(socket, () => metrics.text());
      return reply.type(metrics.contentType).send(text);
    });
    for (const name of REQUEST_NAMES)
      guarded.post(`/v1/${name}`, (request) =>
        router.handle(name, request.body, callerOf(request), request.socket),
      );
  });
  app.get("/v1/taken", ({ raw }): TakenReply => {
    const { devices } = access.admit(bearerOf(raw), "adapter");
    const taken = [...(router.backend().simulation?.hub.outside ?? [])];
    return {
      devices: taken.filter(({ id }) => devices?.includes(id) ?? true).map(({ kind, id }) => ({ kind, id })),
    };
  });
  app.get("/healthz", () => {
    router.requireCurrent();
    return { status: "ok" };
  });
  await app.register(fastifyStatic, {
    root: join(packageRoot(), "dist", "dashboard"),
    setHeaders: (response) => response.setHeader("content-security-policy", CONTENT_SECURITY_POLICY),
  });

  const dashboards = serveDashboards(app.server, access, { feed, router, logger }, (request) =>
    letIn(request).then(requireRoom),
  );
  app.server.on("upgrade", (request, socket, head) => {
    if (!request.url?.startsWith("/socket.io/")) void sockets.upgrade(request, socket, head, letIn(request));
  });
  return {
    close(): void {
      sockets.close();
      dashboards.close();
    },
    terminate: () => sockets.terminate(),
  };
}
