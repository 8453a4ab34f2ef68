import { z } from "zod";
import { clockStatusSchema, deviceKindSchema } from "./vocabulary.ts";

export const frameSchema = z
  .object({
    timeMs: z.number().describe("The simulation time that the server has worked up to."),
    lagMs: z.number().describe("How far that is behind the clock, in wall time."),
    ticksPerSample: z.int().describe("Above 1 when the rate is too high to sample every tick."),
    replay: clockStatusSchema.optional().describe("The replay's own clock. The board has the recorded one."),
  })
  .describe("Sent ten times a second, also while paused: silence means that the display is stale.");
export type Frame = z.infer<typeof frameSchema>;

/** The upper bounds of the histogram of switch error's size. A last bucket counts all that is larger. */
export const SWITCH_ERROR_BUCKETS_MS = [0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000] as const;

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
        maxRate: z.number().optional(),
        switchErrors: z.array(z.int()).optional().describe("Counts, by SWITCH_ERROR_BUCKETS_MS."),
      }),
    ),
    services: z.array(
      z.object({
        name: z.string(),
        delayMs: z.number().nullable(),
        outageS: z.number().optional().describe("Since the start or the last jump."),
        availability: z.number().optional().describe("From 0 to 1, over the same time."),
      }),
    ),
  })
  .describe("Values that change all the time, once a second. They are not events, and are not kept.");
export type Readings = z.infer<typeof readingsSchema>;
