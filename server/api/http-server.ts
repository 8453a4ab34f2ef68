import type { IncomingMessage, Server } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import Fastify, { type FastifyError, type FastifyInstance } from "fastify";
import { InputError } from "../../shared/errors/input-error.ts";
import { HttpError } from "./access/access-control.ts";
import { HTTP_REQUESTS, MAX_CONNECTIONS, MAX_MESSAGE_BYTES, MAX_PIPELINED } from "./access/limits.ts";
import { crossSiteRefusal } from "./access/same-origin.ts";
import { bucketsByAddress } from "./access/token-bucket.ts";
import type { Logger } from "./monitoring/logger.ts";
import { errorResponse } from "./requests/error-response.ts";

/** PEM text. */
export interface Certificate {
  readonly cert: string;
  readonly key: string;
}

const REQUEST_TIMEOUT_MS = 30_000;
/** A request over the rate waits for its turn, unless that would take longer than this. */
const MAX_RATE_WAIT_MS = 1000;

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

/** Throws an HttpError for a request from another site or over its address's rate, or makes it wait its turn. */
export function requestGate(needsTokens: boolean): (request: IncomingMessage) => Promise<void> {
  const bucketOf = bucketsByAddress(HTTP_REQUESTS);
  return async (request) => {
    const refusal = crossSiteRefusal(request, needsTokens);
    if (refusal !== undefined) throw new HttpError(403, refusal);
    const waitMs = bucketOf(request.socket.remoteAddress).take(MAX_RATE_WAIT_MS);
    if (waitMs === Infinity)
      throw new HttpError(429, `Too many requests: the limit is ${HTTP_REQUESTS.perS} a second.`);
    if (waitMs > 0) await sleep(waitMs);
  };
}

/** Fastify with its limits, JSON bodies and JSON errors, and no route yet. */
export function createApp(tls: Certificate | undefined, logger: Logger): FastifyInstance {
  const app = Fastify({
    bodyLimit: MAX_MESSAGE_BYTES,
    forceCloseConnections: true,
    requestTimeout: REQUEST_TIMEOUT_MS,
    // This counts silence in either direction, so it also ends a client that does not read its answer.
    connectionTimeout: REQUEST_TIMEOUT_MS,
    keepAliveTimeout: REQUEST_TIMEOUT_MS,
    https: tls ? { ...tls, handshakeTimeout: REQUEST_TIMEOUT_MS } : null,
  }) as unknown as FastifyInstance;
  app.server.maxConnections = MAX_CONNECTIONS;
  const parseJson = app.getDefaultJsonParser("error", "error");
  // `curl -d` labels its body as a form, and what people put in it here is JSON.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", { parseAs: "string" }, (request, text: string, done) =>
    text === "" ? done(null, undefined) : parseJson(request, text, done),
  );
  app.setErrorHandler((error: FastifyError, request, reply) => {
    const { statusCode = 500, code } = error;
    const { status, message } =
      statusCode < 500
        ? { status: statusCode, message: error.message }
        : errorResponse(error, logger, request.ip);
    if (status === 401) reply.header("www-authenticate", "Bearer");
    return reply
      .code(status)
      .send({ error: code?.includes("JSON_BODY") ? "The body must be JSON." : message });
  });
  app.setNotFoundHandler(({ method, url }, reply) =>
    reply.code(404).send({ error: `There is no ${method} ${url.split("?")[0]}.` }),
  );
  return app;
}

/** Returns the address as HOST:PORT. Call it after adding the routes, since Socket.IO takes over earlier listeners. */
export async function listen(app: FastifyInstance, host: string, port: number): Promise<string> {
  limitPipelining(app.server);
  try {
    await app.listen({ host, port, backlog: MAX_CONNECTIONS });
  } catch (error) {
    throw explainListenError(error as NodeJS.ErrnoException, host, port);
  }
  return hostOf(app.server.address() as AddressInfo);
}
