import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { get } from "node:https";
import { type AddressInfo, connect } from "node:net";
import { pipeline } from "node:stream";
import { createServer } from "node:tls";
import { describe, expect, it, onTestFinished } from "vitest";
import { startServer } from "../../server/api/server.ts";
import { bearer, secretOf, tokensText } from "../support/host.ts";
import { needProgram } from "../support/needs.ts";
import { hasRedis, startRedis } from "../support/redis.ts";
import { scratchFile } from "../support/scratch.ts";
import { startLoopkeeper, whenServing } from "../support/serve.ts";
import { openDashboard } from "../support/viewers.ts";

const LOOPBACK = { host: "127.0.0.1", port: 0, log: "silent" } as const;

describe.skipIf(!needProgram("openssl"))("TLS", () => {
  function certificate() {
    const [tlsCert, tlsKey] = [scratchFile("cert.pem", ""), scratchFile("key.pem", "")];
    const request =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=loopkeeper";
    const names = ["-addext", "subjectAltName=IP:127.0.0.1,DNS:localhost"];
    execFileSync("openssl", [...request.split(" "), ...names, "-out", tlsCert, "-keyout", tlsKey], {
      stdio: "ignore",
    });
    return { tlsCert, tlsKey };
  }

  it("serves requests, dashboards and adapters, and nothing in the clear", async () => {
    const { tlsCert, tlsKey } = certificate();
    const flags = [
      "--tls-cert",
      tlsCert,
      "--tls-key",
      tlsKey,
      "--tokens",
      scratchFile("tokens.yaml", tokensText()),
    ];
    const [url] = await startLoopkeeper(["serve", "--port", "0", ...flags]).printed(/https:\S+(?=\s)/);
    const ca = readFileSync(tlsCert, "utf8");
    const [response] = await once(
      get(`${url}/v1/state`, { ca, headers: bearer(secretOf("viewer")) }),
      "response",
    );
    expect(response.resume().statusCode).toBe(200);
    const { events } = await openDashboard(url, { token: secretOf("viewer") }, { ca });
    const env = { NODE_EXTRA_CA_CERTS: tlsCert, LOOPKEEPER_TOKEN: secretOf("adapter") };
    startLoopkeeper(["adapter", "payload", "--server", url, "--id", "S2"], env);
    await expect
      .poll(() => events.find(({ builtIn }) => builtIn === false))
      .toMatchObject({ id: "S2", connected: true });
    await expect(fetch(`${url.replace("https", "http")}/healthz`)).rejects.toThrow();
  });

  it.skipIf(!hasRedis).each([
    ["localhost", "localhost"],
    ["127.0.0.1", false],
  ])("reaches Redis at %s with the server name %s, from a server and from a relay", async (host, name) => {
    const { tlsCert, tlsKey } = certificate();
    const redisPort = Number(new URL((await startRedis()).url).port);
    const names: unknown[] = [];
    const front = createServer({ cert: readFileSync(tlsCert), key: readFileSync(tlsKey) }, (socket) => {
      names.push(socket.servername);
      pipeline(socket, connect(redisPort, "127.0.0.1"), socket, () => {});
    });
    onTestFinished(() => void front.close());
    await once(front.listen(0, "127.0.0.1"), "listening");
    const flags = ["--port", "0", "--redis", `rediss://${host}:${(front.address() as AddressInfo).port}`];
    const start = (command: string) =>
      whenServing(startLoopkeeper([command, ...flags], { NODE_EXTRA_CA_CERTS: tlsCert }));
    const [server, relay] = await Promise.all([start("serve"), start("relay")]);
    const { run } = await server.state();
    await expect.poll(async () => (await relay.state()).run).toBe(run);
    expect(new Set(names)).toEqual(new Set([name]));
  });

  it("explains a certificate that is missing, empty or another key's", async () => {
    const { tlsCert, tlsKey } = certificate();
    await expect(startServer({ ...LOOPBACK, tlsCert })).rejects.toThrow("needs both");
    for (const other of [`${tlsCert}.gone`, scratchFile("empty.pem", ""), certificate().tlsCert])
      await expect(startServer({ ...LOOPBACK, tlsCert: other, tlsKey })).rejects.toThrow("belong together");
  });
});
