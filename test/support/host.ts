import { once } from "node:events";
import { connect } from "node:net";
import { onTestFinished } from "vitest";
import { stringify } from "yaml";
import { hostBackend } from "../../server/api/requests/backends.ts";
import { type ServerOptions, startServer } from "../../server/api/server.ts";
import { connectBuiltIns } from "../../server/api/sockets/built-in-adapters.ts";
import { loadConfig } from "../../server/input/configs/load-config.ts";
import { hashOf } from "../../server/input/tokens.ts";
import { recordInMemory } from "../../server/runs/journal/durable-record.ts";
import { Journal } from "../../server/runs/journal/journal.ts";
import { HoldStore } from "../../server/runs/live/hold-store.ts";
import { RunHost } from "../../server/runs/run-host.ts";
import { ROLES } from "../../shared/protocol/requests.ts";

/** A paused server inside this process, for the length of the present test, whose feed the test can reach. */
export async function host(config = "n4", flags: Partial<ServerOptions> = {}) {
  const server = await startServer({ host: "127.0.0.1", port: 0, log: "silent", ...flags });
  const [scene, journal] = [loadConfig(config), Journal.inMemory()];
  const { feed, url, logger } = server;
  const runs = new RunHost(journal, feed, {
    rate: 1,
    scene,
    connectBuiltIns,
    holds: new HoldStore(journal, recordInMemory(), []),
  });
  const wanted = { scene, scenario: null, trainee: false, seed: 1, startMs: scene.epochMs };
  const { run } = await runs.serve(wanted, { paused: true, locked: false });
  server.open(() => hostBackend(runs, feed));
  onTestFinished(async () => {
    await runs.stop();
    await server.close();
  });
  return { feed, url, logger, run };
}

export const secretOf = (role: string) => `lk_secret-of-the-${role}`;
export const bearer = (secret?: string): Record<string, string> =>
  secret === undefined ? {} : { authorization: `Bearer ${secret}` };

/** A tokens file with one token for each role. The adapter's is for S2 and London. */
export function tokensText(roles: readonly string[] = ROLES): string {
  const tokens = roles.map((role) => ({
    name: `the ${role}`,
    role,
    sha256: hashOf(secretOf(role)),
    devices: role === "adapter" ? ["S2", "London"] : undefined,
  }));
  return stringify({ tokens });
}

/** A TCP connection to a server of the test's own, for the length of the present test. */
export async function openTcp(url: string) {
  const socket = connect(Number(new URL(url).port), "127.0.0.1").on("error", () => {});
  onTestFinished(() => void socket.destroy());
  await once(socket, "connect");
  return socket;
}
