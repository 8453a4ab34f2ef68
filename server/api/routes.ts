import { join } from "node:path";
import fastifyStatic from "@fastify/static";
import type { FastifyError, FastifyInstance, FastifyRequest } from "fastify";
import { packageRoot } from "../input/files/package-root.ts";
import { bearerOf, type Caller } from "./access/access.ts";
import type { Metrics } from "./monitoring/metrics.ts";
import { type Api, answerTo } from "./requests/error-response.ts";
import { REQUEST_NAMES } from "./requests/request-router.ts";
import { stateOf } from "./requests/state.ts";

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

export async function addRoutes(
  app: FastifyInstance,
  { feed, desk, access, logger }: Api,
  metrics: Metrics,
): Promise<void> {
  const parseJson = app.getDefaultJsonParser("error", "error");
  // `curl -d` labels its body as a form, and what people put in it here is JSON.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", { parseAs: "string" }, (request, text: string, done) =>
    text === "" ? done(null, undefined) : parseJson(request, text, done),
  );
  app.setErrorHandler((error: FastifyError, request, reply) => {
    const { statusCode = 500, code } = error;
    const { status, message } =
      statusCode < 500 ? { status: statusCode, message: error.message } : answerTo(error, logger, request.ip);
    if (status === 401) reply.header("www-authenticate", "Bearer");
    return reply
      .code(status)
      .send({ error: code?.includes("JSON_BODY") ? "The body must be JSON." : message });
  });
  app.setNotFoundHandler(({ method, url }, reply) =>
    reply.code(404).send({ error: `There is no ${method} ${url.split("?")[0]}.` }),
  );

  const callerOf = ({ raw }: FastifyRequest): Caller => access.admit(bearerOf(raw), "viewer");
  await app.register(async (guarded) => {
    guarded.addHook("onRequest", async (request) => void callerOf(request));
    guarded.get("/v1/state", ({ socket }) => desk.read(socket, () => stateOf(feed)));
    guarded.get("/v1/events", (request) =>
      desk.ask("events", eventQueryIn(request.query as object), callerOf(request), request.socket),
    );
    guarded.get("/metrics", async ({ socket }, reply) => {
      const text = await desk.read(socket, () => metrics.text());
      return reply.type(metrics.contentType).send(text);
    });
    for (const name of REQUEST_NAMES)
      guarded.post(`/v1/${name}`, (request) =>
        desk.ask(name, request.body, callerOf(request), request.socket),
      );
  });
  app.get("/healthz", () => {
    desk.requireCurrent();
    return { status: "ok" };
  });
  await app.register(fastifyStatic, {
    root: join(packageRoot(), "dist", "dashboard"),
    setHeaders: (response) => response.setHeader("content-security-policy", CONTENT_SECURITY_POLICY),
  });
}
