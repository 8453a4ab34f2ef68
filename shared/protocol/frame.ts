import { z } from "zod";
import { deviceKindSchema } from "./vocabulary.ts";

export const frameSchema = z
  .object({
    timeMs: z.number().describe("The simulation time that the server has worked up to."),
    lagMs: z.number().describe("How far that is behind the clock, in wall time."),
    ticksPerSample: z.int().describe("Above 1 when the rate is too high to sample every tick."),
  })
  .describe("Sent ten times a second, also while paused: silence means that the display is stale.");
export type Frame = z.infer<typeof frameSchema>;

export const readingsSchema = z
  .object({
    adapters: z.array(
      z.object({
        kind: deviceKindSchema,
        id: z.string(),
        values: z.record(z.string(), z.number()).describe("Telemetry, with the unit in each name."),
        antennas: z.array(z.object({ loop: z.string(), azimuthDeg: z.number(), elevationDeg: z.number() })),
        roundTripMs: z.number().optional(),
        uncertaintyMs: z.number().optional().describe("Of its estimate of the server's clock."),
      }),
    ),
    services: z.array(z.object({ name: z.string(), delayMs: z.number().nullable() })),
  })
  .describe("Values that change all the time, once a second. They are not events, and are not kept.");
export type Readings = z.infer<typeof readingsSchema>;
