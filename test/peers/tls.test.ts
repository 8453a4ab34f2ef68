import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { get } from "node:https";
import { describe, expect, it } from "vitest";
import { startServer } from "../../server/api/server.ts";
import { bearer, secretOf, tokensText } from "../support/host.ts";
import { needProgram } from "../support/needs.ts";
import { scratchFile } from "../support/scratch.ts";
import { startLoopkeeper } from "../support/serve.ts";
import { openDashboard } from "../support/viewers.ts";

const LOOPBACK = { host: "127.0.0.1", port: 0, log: "silent" } as const;

describe.skipIf(!needProgram("openssl"))("TLS", () => {
  function certificate() {
    const [tlsCert, tlsKey] = [scratchFile("cert.pem", ""), scratchFile("key.pem", "")];
    const request =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=loopkeeper";
    const names = ["-addext", "subjectAltName=IP:127.0.0.1"];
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

  it("explains a certificate that is missing, empty or another key's", async () => {
    const { tlsCert, tlsKey } = certificate();
    await expect(startServer({ ...LOOPBACK, tlsCert })).rejects.toThrow("needs both");
    for (const other of [`${tlsCert}.gone`, scratchFile("empty.pem", ""), certificate().tlsCert])
      await expect(startServer({ ...LOOPBACK, tlsCert: other, tlsKey })).rejects.toThrow("belong together");
  });
});
