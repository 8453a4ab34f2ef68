import { readFileSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { createSecureContext } from "node:tls";
import { InputError, messageOf } from "../../shared/errors/input-error.ts";
import type { RedisAddress } from "../input/redis-address.ts";
import { readTokens } from "../input/tokens.ts";
import { Feed } from "../runs/publishing/feed.ts";
import { AccessControl } from "./access/access-control.ts";
import { isLoopback } from "./access/same-origin.ts";
import { watchTokens } from "./access/watch-tokens.ts";
import { type Certificate, createApp, listen, requestGate } from "./http-server.ts";
import { createLogger, type Logger, type LogLevel, logEvents } from "./monitoring/logger.ts";
import { NO_BACKEND } from "./requests/backends.ts";
import { type Backend, RequestRouter } from "./requests/request-router.ts";
import { addRoutes } from "./routes.ts";

export interface ServerOptions {
  readonly host: string;
  readonly port: number;
  readonly log: LogLevel;
  /** The paths of files. */
  readonly tokens?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
}

export interface Server {
  readonly url: string;
  readonly feed: Feed;
  readonly logger: Logger;
  /** Lets clients in. Until then they wait, so that none sees a run that is half set up. */
  open(backend: () => Backend): void;
  close(): Promise<void>;
}

const CLOSE_TIMEOUT_MS = 500;

function tlsOf({ tlsCert, tlsKey }: ServerOptions): Certificate | undefined {
  if (tlsCert === undefined && tlsKey === undefined) return undefined;
  if (tlsCert === undefined || tlsKey === undefined)
    throw new InputError("TLS needs both --tls-cert and --tls-key.");
  try {
    const tls = { cert: readFileSync(tlsCert, "utf8"), key: readFileSync(tlsKey, "utf8") };
    if (tls.cert.trim() === "" || tls.key.trim() === "") throw new Error("a file is empty");
    createSecureContext(tls);
    return tls;
  } catch (error) {
    throw new InputError(
      `${tlsCert} and ${tlsKey} are no PEM certificate and key that belong together: ${messageOf(error)}`,
    );
  }
}

/** Listens on a port, with no run behind it yet. With `redis`, the feed is also published there for relays. */
export async function startServer(options: ServerOptions, redis?: RedisAddress): Promise<Server> {
  const { port, tokens } = options;
  // Only an address is known to be loopback: a name is whatever the resolver says.
  const host = options.host.replace(/^localhost$/i, "127.0.0.1").replace(/^\[(.*)\]$/, "$1");
  if (!isLoopback(host) && tokens === undefined) {
    throw new InputError(
      `--host ${host} can be reached from other machines, so it needs --tokens. ` +
        'Make some with "loopkeeper token NAME --role operator --file tokens.yaml".',
    );
  }
  const tls = tlsOf(options);
  const access = new AccessControl(tokens === undefined ? undefined : readTokens(tokens));
  const [feed, logger] = [new Feed(), createLogger(options.log)];
  if (tokens !== undefined) watchTokens(tokens, logger, (changed) => access.replace(changed));
  logEvents(feed, logger);

  let backend = (): Backend => NO_BACKEND;
  let open = (): void => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  const gate = requestGate(access.needsTokens);
  const letIn = (request: IncomingMessage): Promise<void> => gate(request).then(() => opened);
  const router = new RequestRouter(() => backend());
  const isPublishing = (): boolean | undefined => publisher?.publishing;
  const app = createApp(tls, logger).addHook("onRequest", (request) => letIn(request.raw));
  const sockets = await addRoutes(app, { feed, router, logger, access, isPublishing, letIn });
  const address = await listen(app, host, port).catch((error) => {
    sockets.close();
    throw error;
  });
  if (!isLoopback(host) && !tls)
    console.error("Warning: without --tls-cert, tokens cross the network in the clear.");
  const publisher =
    redis && new (await import("./relay/redis-publisher.ts")).RedisPublisher(redis, feed, logger);
  return {
    url: `${tls ? "https" : "http"}://${address}`,
    feed,
    logger,
    open(given: () => Backend): void {
      backend = given;
      open();
    },
    async close(): Promise<void> {
      sockets.close();
      const closed = Promise.race([app.close(), sleep(CLOSE_TIMEOUT_MS, undefined, { ref: false })]);
      await Promise.all([closed.then(sockets.terminate).finally(logger.close), publisher?.stop()]);
    },
  };
}
