import type { Command } from "commander";
import { PASSWORD_VARIABLE, redisAddressOf } from "../../input/redis-address.ts";
import { type NetworkFlags, openPort, withNetworkFlags } from "../flags/network-flags.ts";
import { interrupted } from "../terminal/interrupted.ts";

async function relay(flags: NetworkFlags & { redis: string }): Promise<void> {
  const address = redisAddressOf(flags.redis);
  const stopRequested = interrupted();
  const { Relay } = await import("../../api/relay/relay.ts");
  const { api, listener } = await openPort(flags);
  const relayed = new Relay(address, api);
  listener.open();
  console.log(`Loopkeeper is relaying at ${listener.url}`);
  console.log(`  From ${address.url}, read-only`);
  await stopRequested;
  relayed.stop();
  await listener.close();
}

export function register(program: Command): void {
  const command = program
    .command("relay")
    .description('serve the dashboard and the read-only routes of a "serve --redis", from Redis')
    .requiredOption("--redis <URL>", `where the server publishes (password: $${PASSWORD_VARIABLE})`);
  withNetworkFlags(command).action(relay);
}
