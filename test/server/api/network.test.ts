import { readdirSync, readFileSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { crossSiteRefusal, isLoopback } from "../../../server/api/access/same-origin.ts";
import { startServer } from "../../../server/api/server.ts";
import { hashOf, readTokens } from "../../../server/input/tokens.ts";
import { bearer, secretOf, tokensText } from "../../support/host.ts";
import { scratchFile } from "../../support/scratch.ts";
import { serve, startLoopkeeper } from "../../support/serve.ts";
import { openSocket } from "../../support/sockets.ts";
import { openDashboard } from "../../support/viewers.ts";

const LOOPBACK = { host: "127.0.0.1", port: 0, log: "silent" } as const;

it("takes only a loopback address for loopback", () => {
  expect(["127.0.0.1", "127.8.0.1", "::1"].map(isLoopback)).not.toContain(false);
  expect(
    ["", "0", "0.0.0.0", "::", "10.127.0.1", "127.0.0.1.example", "127.0.0.999", "a.localhost"].filter(
      isLoopback,
    ),
  ).toEqual([]);
});

it("refuses any other address without tokens, before it opens anything", async () => {
  // Were the refusal lost, half a TLS set-up would still fail before anything listened.
  for (const host of ["0.0.0.0", "::", ""]) {
    await expect(startServer({ ...LOOPBACK, host, tlsKey: "key.pem" })).rejects.toThrow(
      "so it needs --tokens",
    );
  }
});

it.each([
  ["127.0.0.1:8080", undefined, true, true],
  ["localhost:8080", "http://localhost:8080", true, true],
  ["[::1]:8080", "http://[::1]:8080", true, true],
  ["localhost:8080", "http://localhost:3000", false, false],
  ["localhost:8080", "null", false, false],
  ["ops.example", "https://ops.example", false, true],
  ["ops.example", "https://elsewhere.example", false, false],
  ["127.0.0.1.example", undefined, false, true],
  [undefined, undefined, false, true],
])("Host %s with Origin %s: passes without tokens %s, with them %s", (host, origin, ...passes) => {
  const request = { headers: { host, origin } } as IncomingMessage;
  expect([false, true].map((tokens) => crossSiteRefusal(request, tokens) === undefined)).toEqual(passes);
});

it("makes a token whose secret is shown once, and is in no file", async () => {
  const file = scratchFile("tokens.yaml", `# Night shift\n${tokensText(["viewer"])}`);
  const token = async (...args: string[]) => {
    const made = startLoopkeeper(["token", ...args, "--file", file]);
    return [await made.exited(), made.output()] as const;
  };
  const [secret = ""] =
    (await token("bench", "--role", "adapter", "--device", "S2"))[1].match(/lk_\S{43}/) ?? [];
  expect(readTokens(file)[1]).toEqual({
    name: "bench",
    role: "adapter",
    sha256: hashOf(secret),
    devices: ["S2"],
  });
  expect(readFileSync(file, "utf8")).toContain("# Night shift");
  expect(readFileSync(file, "utf8")).not.toContain(secret);
  expect(await Promise.all([token("bench", "--role", "viewer"), token("free", "--role", "adapter")])).toEqual(
    [
      [2, expect.stringContaining("already")],
      [2, expect.stringContaining("needs the devices")],
    ],
  );
});

it("takes a file whose last token was deleted for one with none, and can add to it", async () => {
  const file = scratchFile("tokens.yaml", "tokens:\n");
  expect(readTokens(file)).toEqual([]);
  expect(await startLoopkeeper(["token", "wall", "--role", "viewer", "--file", file]).exited()).toBe(0);
  expect(readTokens(file)).toMatchObject([{ name: "wall" }]);
});

it("does not repeat a secret that was pasted into the tokens file", () => {
  const secret = secretOf("viewer");
  for (const entry of [
    `{name: a, role: viewer, sha256: ${secret}}`,
    secret,
    `{name: a, role: viewer, token: ${secret}}`,
  ]) {
    const read = () => readTokens(scratchFile("tokens.yaml", `tokens:\n  - ${entry}\n`));
    expect(read).toThrow(/tokens\.yaml:2/);
    expect(read).not.toThrow("lk_secret");
  }
});

it("keeps tokens, good and bad, out of its logs and its journal", async () => {
  const tokens = scratchFile("tokens.yaml", tokensText());
  const data = join(dirname(tokens), "data");
  const server = await serve("--tokens", tokens, "--data", data, "--log", "debug");
  for (const secret of ["instructor", "viewer", "adapter", "stranger"].map(secretOf)) {
    const body = '{"action":"mute","target":"S3"}';
    await fetch(`${server.url}/v1/action?token=${secret}`, { method: "POST", body, headers: bearer(secret) });
    await fetch(`${server.url}/v1/state?token=${secret}`, { headers: { authorization: secret } });
    await openDashboard(server.url, { token: secret }).then(
      ({ ask }) => ask("action", JSON.parse(body)),
      String,
    );
    await openSocket(server.url, "/v1/adapter", bearer(secret)).then(
      ({ send }) => send({ type: "hello", protocol: 1, kind: "earth-station", id: "London" }),
      String,
    );
  }
  await server.printed(/"id":"London"[^\n]*"builtIn":false/);
  await server.stop();
  const journal = readdirSync(data)
    .map((file) => readFileSync(join(data, file), "latin1"))
    .join();
  expect(server.output()).toMatch(/"address":"127\.0\.0\.1","status":401,.*"Access was denied\."/);
  for (const text of [server.output(), journal]) {
    expect(text).toContain('"by":"the instructor"');
    expect(text).not.toContain("lk_secret");
  }
});
