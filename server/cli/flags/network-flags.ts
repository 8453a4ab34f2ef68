import { type Command, Option } from "commander";
import { LOG_LEVELS } from "../../api/monitoring/logger.ts";
import { portFlag } from "./common-flags.ts";

/** The flags of every command that serves the dashboard. */
export function withNetworkFlags(command: Command): Command {
  return command
    .option("--host <HOST>", "the address to listen on; any but loopback needs --tokens", "127.0.0.1")
    .option("--port <PORT>", "0 picks a free one", portFlag, 8080)
    .option("--tokens <FILE>", 'require a token from this file, which "loopkeeper token" writes')
    .option("--tls-cert <FILE>", "serve HTTPS with this PEM certificate chain")
    .option("--tls-key <FILE>", "its PEM key")
    .addOption(
      new Option("--log <LEVEL>", "what to log on stderr, as JSON lines")
        .choices(LOG_LEVELS)
        .default("error"),
    );
}
