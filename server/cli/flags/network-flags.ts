import { readFileSync } from "node:fs";
import { createSecureContext } from "node:tls";
import { type Command, Option } from "commander";
import { InputError, messageOf } from "../../../shared/errors/input-error.ts";
import { isLoopback } from "../../api/access/same-origin.ts";
import type { Address, Listener } from "../../api/listen.ts";
import { createLogger, LOG_LEVELS, type LogLevel, logEvents } from "../../api/monitoring/logger.ts";
import type { Api } from "../../api/requests/error-response.ts";
import { numberFlag } from "./common-flags.ts";

export interface NetworkFlags {
  host: string;
  port: number;
  tokens?: string;
  tlsCert?: string;
  tlsKey?: string;
  log: LogLevel;
}

/** The flags of every command that serves the dashboard. */
export function withNetworkFlags(command: Command): Command {
  return command
    .option("--host <HOST>", "the address to listen on; any but loopback needs --tokens", "127.0.0.1")
    .option(
      "--port <PORT>",
      "0 picks a free one",
      numberFlag("--port", { min: 0, max: 65_535, whole: true }),
      8080,
    )
    .option("--tokens <FILE>", 'require a token from this file, which "loopkeeper token" writes')
    .option("--tls-cert <FILE>", "serve HTTPS with this PEM certificate chain")
    .option("--tls-key <FILE>", "its PEM key")
    .addOption(
      new Option("--log <LEVEL>", "what to log on stderr, as JSON lines")
        .choices(LOG_LEVELS)
        .default("error"),
    );
}

function tlsOf({ tlsCert, tlsKey }: NetworkFlags): Address["tls"] {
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

/** Opens the port, with nothing behind it yet. */
export async function openPort(flags: NetworkFlags): Promise<{ api: Api; listener: Listener }> {
  const { port, tokens } = flags;
  // Only an address is known to be loopback: a name is whatever the resolver says.
  const host = flags.host.replace(/^localhost$/i, "127.0.0.1").replace(/^\[(.*)\]$/, "$1");
  if (!isLoopback(host) && tokens === undefined) {
    throw new InputError(
      `--host ${host} can be reached from other machines, so it needs --tokens. ` +
        'Make some with "loopkeeper token NAME --role operator --file tokens.yaml".',
    );
  }
  const tls = tlsOf(flags);
  const [{ listen }, { Access }, { readTokens, watchTokens }, { Desk }, { Feed }] = await Promise.all([
    import("../../api/listen.ts"),
    import("../../api/access/access.ts"),
    import("../../input/tokens.ts"),
    import("../../api/requests/request-router.ts"),
    import("../../runs/publishing/feed.ts"),
  ]);
  const access = new Access(tokens === undefined ? undefined : readTokens(tokens));
  const api = { feed: new Feed(), desk: new Desk(), access, logger: createLogger(flags.log) };
  if (tokens !== undefined) watchTokens(tokens, api.logger, (changed) => access.replace(changed));
  logEvents(api.feed, api.logger);
  const listener = await listen({ host, port, tls }, api);
  if (!isLoopback(host) && !tls)
    console.error("Warning: without --tls-cert, tokens cross the network in the clear.");
  return { api, listener: { ...listener, close: () => listener.close().finally(api.logger.close) } };
}
