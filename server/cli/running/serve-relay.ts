import { Relay } from "../../api/relay/relay.ts";
import { relayBackend } from "../../api/requests/backends.ts";
import { type ServerOptions, startServer } from "../../api/server.ts";
import { redisAddressOf } from "../../input/redis-address.ts";
import { interrupted } from "../terminal/interrupted.ts";

/** `loopkeeper relay`, from start to Ctrl-C. */
export async function serveRelay(flags: ServerOptions & { redis: string }): Promise<void> {
  const address = redisAddressOf(flags.redis);
  const stopRequested = interrupted();
  const server = await startServer(flags);
  const relay = new Relay(address, server.feed, server.logger);
  server.open(() => relayBackend(server.feed, relay.outage));
  console.log(`Loopkeeper is relaying at ${server.url}`);
  console.log(`  From ${address.url}, read-only`);
  await stopRequested;
  relay.stop();
  await server.close();
}
