// For a longer search: FUZZ=20 SEED=7 npx vitest run test/server/api/fuzz.test.ts
import { once } from "node:events";
import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { WebSocket } from "ws";
import { REQUEST_NAMES } from "../../../server/api/requests/request-router.ts";
import { fromAdapterSchema } from "../../../shared/protocol/adapter.ts";
import { REQUESTS } from "../../../shared/protocol/requests.ts";
import { startAdapter } from "../../support/adapters.ts";
import { openTcp } from "../../support/host.ts";
import { plausible } from "../../support/plausible.ts";
import { type Served, serve } from "../../support/serve.ts";
import { type Json, openSocket } from "../../support/sockets.ts";
import { openDashboard } from "../../support/viewers.ts";

const SCALE = Number(process.env.FUZZ ?? 1);
const EPOCH_MS = Date.parse("2026-01-01");
const words = {
  texts: [
    ..."S2 S2 S3 S3 L1 L1 L2 L1-L2 all London Inuvik handover loop-dark no-start".split(" "),
    ..."2026-01-01T02:59:30Z 2025-06-01 0001-01-01 1957-10-04 9999-12-31T23:59:59.999Z".split(" "),
  ],
  numbers: fc.oneof(
    fc.integer({ min: -1e8, max: 1e8 }).map((ms) => EPOCH_MS + ms),
    fc.integer({ min: -200, max: 2000 }),
  ),
};
const sample = <Value>(arbitrary: fc.Arbitrary<Value>, count: number) => fc.sample(arbitrary, count * SCALE);
const answered = () => ({ signal: AbortSignal.timeout(60_000) });

vi.setConfig({ testTimeout: 120_000 * SCALE });

/** Runs `fuzz`, and then wants a server that has logged no error, still switches, and stops cleanly. */
async function survives(flags: string[], fuzz: (server: Served) => Promise<void>) {
  const server = await serve("n4", ...flags);
  await fuzz(server).catch((error) => expect.fail(`${error}\n${server.output()}`));
  await expect.poll(async () => (await server.post("clock", { action: "pause" })).status).toBeLessThan(429);
  await server.post("clock", { action: "unlock" });
  expect(
    await server.post("load-scenario", {
      name: "calm",
      text: "{config: n4, start: 2026-01-01T02:59:00Z, duration: 1d}",
    }),
  ).toMatchObject({ status: 200 });
  const stream = await openSocket(server.url, "/v1/stream");
  for (const request of [{ action: "rate", rate: 100_000 }, { action: "resume" }])
    await server.post("clock", request);
  await stream.next(({ type }) => type.startsWith("handover"));
  // 1: a device whose adapter has gone cannot confirm that it is off.
  expect(await server.stop(), server.output()).toBeLessThan(2);
  expect(server.output()).not.toMatch(/"level":"error"|\n\s+at /);
}

it("survives any requests in any order, by HTTP and Socket.IO", async () => {
  const requests = fc.oneof(
    ...REQUEST_NAMES.map((name) => ({
      arbitrary: fc.tuple(fc.constant(name), plausible(REQUESTS[name].body, words)),
      weight: ["action", "clock", "inject-fault"].includes(name) ? 20 : name === "open-replay" ? 1 : 3,
    })),
  );
  let met = 0;
  await survives([], async ({ url }) => {
    let dashboard = await openDashboard(url);
    for (const [index, [name, body]] of sample(requests, 800).entries()) {
      if (index % 200 === 199) {
        dashboard.socket.close();
        dashboard = await openDashboard(url);
      }
      if (index % 4 === 0) {
        met += (await dashboard.ask(name, body)).ok;
        continue;
      }
      const post = (path: string, text: string) =>
        fetch(`${url}/v1/${path}`, { method: "POST", body: text, ...answered() });
      const response = await post(name, JSON.stringify(body));
      const text = await response.text();
      expect(response.status, `${name} ${JSON.stringify(body)}: ${text}`).toBeLessThan(500);
      met += Number(response.ok);
      // Most requests are refused in a replay, and on a locked clock.
      if (text.includes("this is a replay")) await (await post("branch", "")).text();
      if (text.includes("locked to")) await (await post("clock", '{"action":"unlock"}')).text();
    }
  });
  expect(met).toBeGreaterThan(150 * SCALE);
});

it.each([[["--rate", "3600"]], [["--rate", "3600", "--lockstep", "S2"]]])(
  "survives any adapter's messages in any order, with %j",
  async (flags) => {
    const devices = fc.constantFrom(
      { kind: "payload", id: "S2" },
      { kind: "payload", id: "S3" },
      { kind: "earth-station", id: "London" },
      {},
    );
    const [helloSchema] = fromAdapterSchema.options;
    const messages = fc.array(fc.tuple(plausible(fromAdapterSchema, words), fc.nat(3)), {
      minLength: 20,
      maxLength: 60,
    });
    let welcomed = 0;
    await survives(flags, async (server) => {
      await Promise.all([openDashboard(server.url), openSocket(server.url, "/v1/channel?station=London")]);
      for (const [device, hello, script] of sample(
        fc.tuple(devices, plausible(helloSchema, words), messages),
        80,
      )) {
        const adapter = await openSocket(server.url, "/v1/adapter");
        const over = once(adapter.socket, "close");
        const heard = () =>
          Promise.race([over, new Promise((done) => adapter.socket.once("pong", done).ping())]);
        const latest = (key: string) => adapter.messages.findLast((message) => key in message)?.[key];
        adapter.send({ ...hello, protocol: 1, ...device });
        for (const [message, honesty] of script) {
          await heard();
          if (adapter.socket.readyState !== WebSocket.OPEN) break;
          // The more of what the server said it repeats, the further it gets.
          const repeated: Json[] = [
            { anchor: latest("anchor")?.id, generation: latest("generation"), id: latest("id") },
            { window: latest("windows")?.[0]?.id },
            { timeMs: latest("timeMs") },
          ];
          adapter.send(honesty === 0 ? message : Object.assign({}, message, ...repeated.slice(0, honesty)));
        }
        welcomed += Number(adapter.messages.some(({ type }) => type === "welcome"));
        adapter.socket.close();
        await over;
        expect((await fetch(`${server.url}/v1/state`, { method: "HEAD", ...answered() })).status).toBe(200);
      }
      if (!flags.includes("--lockstep")) return;
      // Time moves only with an adapter for S2, so a sound one takes over.
      await startAdapter(server, "payload", "S2");
    });
    expect(welcomed).toBeGreaterThan(30 * SCALE);
  },
);

it("survives any query, path, header and Socket.IO packet", async () => {
  const pieces = (...texts: string[]) =>
    fc.array(fc.oneof(fc.constantFrom(...texts), fc.constantFrom(...texts), fc.string({ maxLength: 3 })), {
      maxLength: 6,
    });
  const keys = fc.constantFrom(
    ..."since before limit type about from to run station hz loop EIO transport sid j __proto__".split(" "),
  );
  const values = fc.constantFrom(
    ...words.texts,
    ..."0 1 -1 4 1e9 0.0 99999999999999999999 % %00 %ff , polling websocket".split(" "),
    "",
  );
  const queries = fc
    .array(fc.tuple(keys, values), { maxLength: 4 })
    .map((pairs) => pairs.map((pair) => pair.join("=")).join("&"));
  const paths = fc.oneof(
    {
      arbitrary: fc.constantFrom("/v1/events", "/v1/stream", "/v1/channel", "/socket.io/", "/metrics", "/"),
      weight: 2,
    },
    pieces("/", "..", "%2e", "%00", "%", "\\", "index.html", "assets", "v1", "x".repeat(300)).map(
      (parts) => `/${parts.join("")}`,
    ),
  );
  const upgrade =
    "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==";
  const headers = fc.subarray(
    [
      upgrade,
      "Range: bytes=9999999-",
      "If-Match: x",
      "Origin: ://",
      "Content-Type: ;",
      "Content-Length: 0",
      "Authorization: Bearer",
    ],
    { maxLength: 2 },
  );
  const methods = fc.constantFrom("GET", "GET", "GET", "POST", "HEAD", "OPTIONS");
  const deep = "[".repeat(50_000) + "]".repeat(50_000);
  const packets = fc.oneof(
    pieces("4", "0", "1", "2", "3", "5", "6", "1-", "/x,", "{}", "[]", '["events"]', "null").map((parts) =>
      parts.join(""),
    ),
    fc.constantFrom(
      '42["error"]',
      '42["disconnect"]',
      "42[1]",
      "43[]",
      `421["action",${deep}]`,
      `421["routes",{"from":${deep}}]`,
      '451-1["events",{"_placeholder":true,"num":0}]',
    ),
    fc.uint8Array(),
  );
  await survives([], async ({ url }) => {
    for (const [method, path, query, lines] of sample(fc.tuple(methods, paths, queries, headers), 500)) {
      const socket = await openTcp(url);
      const request = [`${method} ${path}?${query} HTTP/1.1`, "Host: localhost", ...lines, "", ""].join(
        "\r\n",
      );
      socket.write(request);
      const [answer] = await Promise.race([once(socket, "data", answered()), once(socket, "close")]);
      expect(String(answer), request).not.toMatch(/^HTTP\/1.1 5/);
      socket.destroy();
    }
    for (const [auth, script] of sample(
      fc.tuple(fc.oneof(fc.constant("{}"), fc.json()), fc.array(packets)),
      100,
    )) {
      const socket = new WebSocket(`${url.replace("http", "ws")}/socket.io/?EIO=4&transport=websocket`);
      const over = once(socket, "close", answered());
      await once(socket, "message");
      socket.send(`40${auth}`);
      await Promise.race([over, once(socket, "message")]);
      for (const packet of script) socket.send(packet);
      await Promise.race([over, new Promise((done) => socket.once("pong", done).ping())]);
      socket.terminate();
    }
    for (const name of REQUEST_NAMES)
      for (const body of [deep, `{"by":${deep}}`, `{"action":${deep}}`, '{"__proto__":{}}', "\ufeff{}x"])
        expect((await fetch(`${url}/v1/${name}`, { method: "POST", body })).status, name).toBeLessThan(500);
  });
});
