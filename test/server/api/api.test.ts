import { once } from "node:events";
import { get } from "node:http";
import fc from "fast-check";
import { io } from "socket.io-client";
import { expect, it, onTestFinished } from "vitest";
import { serve, startLoopkeeper } from "../../support/serve.ts";
import { openSocket } from "../../support/sockets.ts";

it("serves n4 at rate 1 on loopback by default", async () => {
  const server = await serve();
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect((await fetch(`${server.url}/healthz`)).status).toBe(200);
  expect(await (await fetch(server.url)).text()).toContain("Loopkeeper");
  const state = await server.state();
  expect(state.clock).toEqual({ rate: 1, paused: false, locked: false });
  expect(state.loops.map(({ id, satellite }) => `${id} ${satellite}`)).toEqual([
    "L1 S3",
    "L2 S12",
    "L3 S8",
    "L4 S17",
  ]);
  expect(state.satellites.filter(({ transmitting }) => transmitting).map(({ id }) => id)).toEqual([
    "S3",
    "S8",
    "S12",
    "S17",
  ]);
});

it("says so when its port is busy", async () => {
  const { port } = new URL((await serve()).url);
  const second = startLoopkeeper(["serve", "--port", port]);
  expect(await second.exited()).toBe(2);
  expect(second.output()).toBe(
    `Port ${port} on 127.0.0.1 is already in use. Stop what uses it, or choose another --port.\n`,
  );
});

it("streams every event in order at the highest rate, and resumes from a sequence number", async () => {
  const server = await serve("n8-four-tracks", "--rate", "100000");
  const first = await openSocket(server.url, "/v1/stream");
  const { seq } = await first.next(({ type }) => type === "handover");
  await first.next((message) => message.seq > seq + 1200);
  const second = await openSocket(server.url, `/v1/stream?since=${seq}&run=${first.messages[0].run}`);
  const last = await second.next((message) => message.seq > second.messages[0].board.seq + 100);
  await first.next((message) => message.seq === last.seq);
  const between = ({ seq: own = 0 }) => own > seq && own <= last.seq;
  expect(second.messages[0]).toMatchObject({ type: "snapshot", protocol: 1, resumed: true });
  expect(second.messages.filter(between)).toEqual(first.messages.filter(between));
  expect(second.messages.filter(between).map((event) => event.seq - seq - 1)).toEqual([
    ...Array(last.seq - seq).keys(),
  ]);

  const stranger = await openSocket(server.url, "/v1/stream?since=3&run=another");
  expect(await stranger.next(() => true)).toMatchObject({ type: "snapshot", resumed: false });
});

it("answers a bad request with its cause", async () => {
  const server = await serve();
  for (const [body, cause] of [
    [{ action: "paws" }, 'Did you mean "pause"?'],
    [{ action: "rate", rate: 1e6 }, "rate must be at most 100000"],
    [{ action: "jump", time: "noon" }, '"noon" is no ISO 8601 time'],
    [null, "must be a set of keys and values"],
  ] as const) {
    expect(await server.post("clock", body)).toEqual({
      status: 400,
      body: { error: expect.stringContaining(cause) },
    });
  }
  const broken = await fetch(`${server.url}/v1/clock`, { method: "POST", body: "{" });
  expect([broken.status, await broken.json()]).toEqual([400, { error: "The body must be JSON." }]);
  await expect(openSocket(server.url, "/v1/nothing")).rejects.toThrow("404");
  const stream = await openSocket(server.url, "/v1/stream?since=soon");
  expect((await stream.next(() => true)).message).toContain('since must be a number, not "soon"');
});

it("answers every bad message with an error, and goes on switching", async () => {
  const server = await serve("n4", "--rate", "3600");
  const [adapter, stream] = await Promise.all([
    openSocket(server.url, "/v1/adapter"),
    openSocket(server.url, "/v1/stream"),
  ]);
  const dashboard = io(server.url, { transports: ["websocket"], auth: { since: "x" } });
  onTestFinished(() => void dashboard.close());
  const bad = [
    "",
    "{",
    "null",
    '{"type":"telemetry"}',
    '{"type":"accepted","generation":1}',
    ...fc.sample(fc.json(), 40),
  ];
  for (const text of bad) {
    adapter.socket.send(text);
    stream.socket.send(text);
    expect(await dashboard.emitWithAck("clock", text)).toMatchObject({ ok: false });
  }
  expect(await dashboard.emitWithAck("clok", {})).toEqual({
    ok: false,
    error: expect.stringContaining('"clock"'),
  });
  for (const { messages } of [adapter, stream]) {
    await expect.poll(() => messages.filter(({ type }) => type === "error").length).toBe(bad.length);
  }
  adapter.socket.send(Buffer.alloc(1_000_000));
  expect((await once(adapter.socket, "close"))[0]).toBe(1009);
  expect(await stream.next(({ type }) => type === "handover", stream.messages.length)).toMatchObject({
    gapMs: 0,
  });
});

it("refuses a web page from elsewhere, on every kind of route", async () => {
  const { url } = await serve();
  const headers = { origin: "http://elsewhere.example" };
  const paused = await fetch(`${url}/v1/clock`, { method: "POST", headers, body: '{"action":"pause"}' });
  expect(paused.status).toBe(403);
  for (const path of ["/v1/adapter", "/v1/stream", "/socket.io/?EIO=4&transport=websocket"]) {
    await expect(openSocket(url, path, headers)).rejects.toThrow(/40[03]/);
  }
  const [rebound] = await once(
    get(`${url}/v1/state`, { headers: { host: "elsewhere.example" } }),
    "response",
  );
  expect(rebound.resume().statusCode).toBe(403);
});
