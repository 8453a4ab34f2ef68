import { join } from "node:path";
import fastifyStatic from "@fastify/static";
import type { FastifyError, FastifyInstance } from "fastify";
import { InputError } from "../../shared/input/input-error.ts";
import { packageRoot } from "../config/package-root.ts";
import type { Feed } from "../engine/feed.ts";
import type { Requests } from "./requests.ts";
import { stateOf } from "./state.ts";

const CONTENT_SECURITY_POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; frame-ancestors 'none'";

export async function addRoutes(app: FastifyInstance, feed: Feed, requests: Requests): Promise<void> {
  // `curl -d` labels its body as a form, and what people put in it here is JSON.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", { parseAs: "string" }, app.getDefaultJsonParser("error", "error"));
  app.setErrorHandler((error: FastifyError, _request, reply) => {
    const status = error instanceof InputError ? 400 : (error.statusCode ?? 500);
    if (status >= 500) console.error(error);
    const message = error.code?.includes("JSON_BODY") ? "The body must be JSON." : error.message;
    return reply.code(status).send({ error: status >= 500 ? "The server could not do that." : message });
  });
  app.setNotFoundHandler(({ method, url }, reply) =>
    reply.code(404).send({ error: `There is no ${method} ${url.split("?")[0]}.` }),
  );

  app.get("/healthz", () => ({ status: "ok" }));
  app.get("/v1/state", () => stateOf(feed));
  for (const [name, handler] of requests) app.post(`/v1/${name}`, async ({ body }) => handler.run(body));
  await app.register(fastifyStatic, {
    root: join(packageRoot(), "dist", "dashboard"),
    setHeaders: (response) => response.setHeader("content-security-policy", CONTENT_SECURITY_POLICY),
  });
}
