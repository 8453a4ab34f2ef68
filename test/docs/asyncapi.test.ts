import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { expect, it } from "vitest";
import { asyncApi } from "../../.scripts/asyncapi.mjs";
import { beforeHandover } from "../support/adapters.ts";
import { serve } from "../support/serve.ts";
import { openSocket } from "../support/sockets.ts";

const published = readFileSync(new URL("../../docs/asyncapi.json", import.meta.url), "utf8");

it("is what the schemas give", () => {
  const advice = "docs/asyncapi.json is out of date. Run: npm run build && node .scripts/asyncapi.mjs";
  expect(published === asyncApi(), advice).toBe(true);
});

it("describes what a server really sends on each of its sockets", async () => {
  const server = await serve("n4", "--paused", "--start", beforeHandover(0.2));
  const [adapter, stream, channel] = await Promise.all([
    openSocket(server.url, "/v1/adapter"),
    openSocket(server.url, "/v1/stream?since=0"),
    openSocket(server.url, "/v1/channel?station=London"),
  ]);
  adapter.send({ type: "hello", protocol: 1, kind: "earth-station", id: "Quito" });
  adapter.send({ type: "ping", sentMs: 1 });
  await adapter.next(({ type }) => type === "tracks");
  await server.post("clock", { action: "resume" });
  await Promise.all([
    stream.next(({ type }) => type === "handover"),
    stream.next(({ type }) => type === "state"),
  ]);
  const ajv = new Ajv({ validateFormats: false, strictTuples: false });
  const { channels } = JSON.parse(published);
  for (const [id, { messages }] of Object.entries({ adapter, stream, channel })) {
    expect(messages.length).toBeGreaterThan(2);
    for (const message of messages) {
      ajv.validate(channels[id].messages[message.type].payload, message);
      expect(ajv.errors, `${id} ${message.type}`).toBeNull();
    }
  }
});
