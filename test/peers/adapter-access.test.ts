import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:https";
import type { AddressInfo } from "node:net";
import { expect, it, onTestFinished } from "vitest";
import { WebSocketServer } from "ws";
import { needProgram } from "../support/needs.ts";
import { scratchFile } from "../support/scratch.ts";
import { startLoopkeeper } from "../support/serve.ts";

const openssl = needProgram("openssl");

it.skipIf(!openssl)(
  "shows its token over TLS, and only to a server whose certificate it trusts",
  async () => {
    const [key, cert] = [scratchFile("key.pem", ""), scratchFile("cert.pem", "")];
    const request =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=bench";
    const files = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", cert];
    execFileSync("openssl", [...request.split(" "), ...files], { stdio: "ignore" });
    const https = createServer({ key: readFileSync(key), cert: readFileSync(cert) }).listen(0, "127.0.0.1");
    onTestFinished(() => void https.close());
    await once(https, "listening");
    const shown: unknown[] = [];
    new WebSocketServer({
      server: https,
      verifyClient: ({ req }, answer) => {
        shown.push(req.headers.authorization);
        answer(false, 401);
      },
    });
    const server = `https://127.0.0.1:${(https.address() as AddressInfo).port}`;
    const adapter = ["adapter", "payload", "--server", server, "--id", "S1"];
    const trusting = { NODE_EXTRA_CA_CERTS: cert, LOOPKEEPER_TOKEN: "from-env" };
    const runs = [
      startLoopkeeper(adapter, { LOOPKEEPER_TOKEN: "secret" }),
      startLoopkeeper(adapter, trusting),
      startLoopkeeper([...adapter, "--token-file", scratchFile("token", "\uFEFFfrom-file\r\n")], trusting),
      startLoopkeeper(["channel", "--server", server, "--station", "London"], trusting),
    ];
    expect(await Promise.all(runs.map((run) => run.exited()))).toEqual([2, 2, 2, 2]);
    expect(runs.map((run) => run.output().match(/NODE_EXTRA_CA_CERTS|Check the token/)?.[0])).toEqual([
      "NODE_EXTRA_CA_CERTS",
      ...Array(3).fill("Check the token"),
    ]);
    expect(shown.sort()).toEqual(["Bearer from-env", "Bearer from-env", "Bearer from-file"]);
  },
);
