// Writes docs/asyncapi.json from the schemas in shared/protocol, as they were last built.
// A test fails while they differ. Run: npm run build && node .scripts/asyncapi.mjs
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { z } from "zod";
import { fromAdapterSchema, toAdapterSchema } from "../dist/shared/protocol/adapter.js";
import { channelMessageSchema, channelQuerySchema } from "../dist/shared/protocol/channel.js";
import { eventSchema } from "../dist/shared/protocol/events.js";
import { frameSchema } from "../dist/shared/protocol/frame.js";
import { sceneSchema } from "../dist/shared/protocol/scene.js";
import { stateSchema } from "../dist/shared/protocol/state.js";
import { PROTOCOL_VERSION } from "../dist/shared/protocol/version.js";

const streamMessages = [
  z
    .object({
      type: z.literal("snapshot"),
      protocol: z.int(),
      run: z.string().describe("Sequence numbers count within one run."),
      scene: sceneSchema,
      board: z
        .looseObject({ seq: z.int() })
        .describe("Lists of the latest event about each thing, up to seq."),
      frame: frameSchema,
      resumed: z.boolean().describe("True if every event after `since` follows."),
    })
    .describe("The first message, and again when the run is replaced."),
  z
    .object({
      type: z.literal("state"),
      ...stateSchema.shape,
      ...frameSchema.pick({ lagMs: true, ticksPerSample: true }).shape,
    })
    .describe("The observed state, ten times a second. A slow reader gets fewer."),
  ...eventSchema.options,
  z.object({ type: z.literal("error"), message: z.string() }).describe("The query or a message was refused."),
];

const CHANNELS = {
  adapter: {
    description: "One connection for each payload or earth station.",
    receive: fromAdapterSchema.options,
    send: toAdapterSchema.options,
  },
  stream: {
    description: "A snapshot, then every event in order, and the state.",
    query: z.object({
      run: z.string().optional().describe("The run in which `since` counts."),
      since: z.int().min(0).optional().describe("Resume after this sequence number."),
    }),
    send: streamMessages,
  },
  channel: {
    description: "One station's delay, Doppler and losses.",
    query: channelQuerySchema,
    send: channelMessageSchema.options,
  },
};

function jsonSchema(schema, io) {
  const override = ({ jsonSchema: node }) => {
    // A later version may add fields anywhere.
    if (node.additionalProperties === false) delete node.additionalProperties;
    // Zod's spelling of "integer" and "date-time" again, at length.
    if (node.maximum === Number.MAX_SAFE_INTEGER) delete node.maximum;
    if (node.minimum === Number.MIN_SAFE_INTEGER) delete node.minimum;
    if (node.format === "date-time") delete node.pattern;
  };
  const { $schema, ...converted } = z.toJSONSchema(schema, { target: "draft-7", io, override });
  return converted;
}

export function asyncApi() {
  const channels = {};
  const operations = {};
  for (const [id, { description, query, ...actions }] of Object.entries(CHANNELS)) {
    const messages = {};
    for (const [action, schemas] of Object.entries(actions)) {
      const names = schemas.map((schema) => {
        const name = schema.shape.type.value;
        // What has a default may be left out by a client, and never is by the server.
        const payload = jsonSchema(schema, action === "receive" ? "input" : "output");
        messages[name] = { name, summary: schema.description, payload };
        return name;
      });
      operations[`${id}-${action}`] = {
        action,
        channel: { $ref: `#/channels/${id}` },
        messages: names.map((name) => ({ $ref: `#/channels/${id}/messages/${name}` })),
      };
    }
    const bindings = query && { ws: { query: jsonSchema(query, "input") } };
    channels[id] = { address: `/v1/${id}`, description, bindings, messages };
  }
  const document = {
    asyncapi: "3.0.0",
    info: {
      title: "Loopkeeper",
      version: `${PROTOCOL_VERSION}`,
      description: "The server's WebSockets: one JSON message in each text frame. Actions are the server's.",
    },
    defaultContentType: "application/json",
    servers: { local: { host: "127.0.0.1:8080", protocol: "ws" } },
    channels,
    operations,
  };
  return `${JSON.stringify(document, null, 2)}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeFileSync(new URL("../docs/asyncapi.json", import.meta.url), asyncApi());
}
