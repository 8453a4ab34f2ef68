import { z } from "zod";
import { alarmSchema } from "./alarms.ts";
import { nextDarkSchema } from "./dark-time.ts";
import { evidenceSchema } from "./evidence.ts";
import { outageSchema } from "./outages.ts";
import { routeResultSchema } from "./route.ts";
import { rulesSchema } from "./rules.ts";
import { clockStatusSchema, occupancyStateSchema, transmitterStateSchema } from "./vocabulary.ts";

const vector = z.object({ x: z.number(), y: z.number(), z: z.number() });

export const stateSchema = z
  .object({
    run: z.string(),
    lastSeq: z.int().describe("Of the last event that this state holds."),
    time: z.iso.datetime(),
    clock: clockStatusSchema,
    loops: z.array(
      z.object({
        id: z.string(),
        satellite: z
          .string()
          .nullable()
          .describe("As the payloads report it; null if none reports being on."),
        state: occupancyStateSchema,
        evidence: evidenceSchema.describe("The weakest of the readings that decide its state."),
        unconfirmed: z.array(z.string()).describe("Satellites that do not report, and may be on in it."),
        nextDark: nextDarkSchema.nullable(),
        planned: z.string().nullable(),
        next: z.object({ satellite: z.string(), time: z.iso.datetime() }).nullable(),
      }),
    ),
    satellites: z.array(
      z.object({
        id: z.string(),
        transmitting: z
          .boolean()
          .describe("True if the payload reports being on. False is not proof of off: see `transmitter`."),
        transmitter: transmitterStateSchema,
        evidence: evidenceSchema,
        latDeg: z.number().optional(),
        lonDeg: z.number().optional(),
        altKm: z.number().optional(),
        positionKm: vector.optional().describe("Earth-fixed."),
        velocityKmS: vector.optional().describe("Earth-fixed."),
      }),
    ),
    stations: z.array(
      z.object({
        id: z.string(),
        name: z.string().describe("The same as `id`."),
        transmitter: transmitterStateSchema.nullable().describe("Its uplink; null unless it has a real one."),
        evidence: evidenceSchema,
      }),
    ),
    alarms: z.array(alarmSchema).describe("Those that are active or not yet acknowledged."),
    rules: rulesSchema,
    outages: z.array(outageSchema).describe("Those under way or to come, of the config and of operators."),
    services: z.array(z.object({ name: z.string(), route: routeResultSchema })),
  })
  .describe("The answer of `/v1/state`, and the body of each `state` message on `/v1/stream`.");
export type RunState = z.infer<typeof stateSchema>;
