import { z } from "zod";
import { carriersSchema } from "./scene.ts";
import { occupancyStateSchema } from "./vocabulary.ts";

export const channelQuerySchema = z.object({
  station: z.string().max(200).describe("The station's name."),
  hz: z.number().min(0.01).max(100).default(10).describe("Samples per second of wall time."),
  loop: z.string().max(200).optional().describe("Only this loop, in view or not. Default: all in view."),
});

const stamp = {
  time: z.iso.datetime(),
  timeMs: z.number().describe("The same instant, in UTC milliseconds since 1970, with its fraction."),
};

const propagation = {
  delayMs: z.number().describe("One way, between the station and the satellite."),
  uplinkDopplerHz: z.number().describe("Received minus sent: negative while the satellite recedes."),
  downlinkDopplerHz: z.number(),
};

export const signalPathSchema = z.object({
  satellite: z.string(),
  azimuthDeg: z.number(),
  elevationDeg: z.number(),
  rangeKm: z.number(),
  rangeRateKmS: z.number().describe("Positive while the satellite recedes."),
  ...propagation,
  uplinkLossDb: z.number().describe("Free-space loss."),
  downlinkLossDb: z.number(),
});
export type SignalPath = z.infer<typeof signalPathSchema>;

export const channelLinkSchema = z.object({
  loop: z.string(),
  ...signalPathSchema.shape,
  inView: z.boolean().describe("At or above the station's minimum elevation."),
  lit: z.boolean().describe("Whether a payload reports transmitting in the loop."),
  occupancy: occupancyStateSchema,
  pointingErrorDeg: z
    .number()
    .nullable()
    .describe("Null while the station reports no position for the loop."),
  pointingLossDb: z.number().nullable(),
});
export type ChannelLink = z.infer<typeof channelLinkSchema>;

export const handoverStepSchema = z.object({
  loop: z.string(),
  ...stamp,
  outgoing: signalPathSchema
    .nullable()
    .describe("At the end of its turn. Null if the loop has no holder now."),
  incoming: signalPathSchema.describe("At the start of its turn."),
  change: z.object(propagation).nullable().describe("Incoming minus outgoing."),
  gapMs: z
    .number()
    .nullable()
    .describe("Planned, from outgoing off to incoming on; negative for an overlap."),
});
export type HandoverStep = z.infer<typeof handoverStepSchema>;

export const channelMessageSchema = z.discriminatedUnion("type", [
  z
    .object({
      type: z.literal("channel"),
      protocol: z.int(),
      station: z.string(),
      hz: z.number(),
      carriers: carriersSchema,
    })
    .describe("The first message: what the samples are for."),
  z
    .object({ type: z.literal("steps"), steps: z.array(handoverStepSchema) })
    .describe("Replaces the list of handovers to come, in order of time. Sent whenever it changes."),
  z
    .object({
      type: z.literal("sample"),
      ...stamp,
      rate: z.number().describe("The clock's rate; 0 while paused."),
      skipped: z.int().describe("Samples left out before this one, because reader or server fell behind."),
      links: z.array(channelLinkSchema).describe("One for each loop that has a planned holder."),
    })
    .describe("The paths to the satellites that the plan has in the loops at this instant."),
  z.object({ type: z.literal("error"), message: z.string() }).describe("The server closes the connection."),
]);
export type ChannelMessage = z.infer<typeof channelMessageSchema>;
