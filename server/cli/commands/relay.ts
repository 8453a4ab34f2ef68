import type { Command } from "commander";
import { PASSWORD_VARIABLE } from "../../input/redis-address.ts";
import { withNetworkFlags } from "../flags/network-flags.ts";

export function register(program: Command): void {
  const command = program
    .command("relay")
    .description('serve the dashboard and the read-only routes of a "serve --redis", from Redis')
    .requiredOption("--redis <URL>", `where the server publishes (password: $${PASSWORD_VARIABLE})`);
  withNetworkFlags(command).action(async (flags) =>
    (await import("../running/serve-relay.ts")).serveRelay(flags),
  );
}
