import { z } from "zod";
import { MAX_RATE, MIN_RATE } from "./version.ts";

export const clockRequestSchema = z.discriminatedUnion("action", [
  z.strictObject({ action: z.literal("pause") }),
  z.strictObject({ action: z.literal("resume") }),
  z.strictObject({ action: z.literal("rate"), rate: z.number().min(MIN_RATE).max(MAX_RATE) }),
  z.strictObject({ action: z.literal("step") }).describe("Pauses, and runs one tick."),
  z.strictObject({ action: z.literal("jump"), time: z.string() }).describe("Sets the time, forward or back."),
  z
    .strictObject({ action: z.literal("skip"), leadS: z.number().min(0).max(86_400).default(10) })
    .describe("Runs at once to `leadS` before the next handover; from there, to the handover itself."),
  z
    .strictObject({ action: z.literal("lock") })
    .describe("Follows UTC, and refuses other changes until unlocked."),
  z.strictObject({ action: z.literal("unlock") }),
]);
export type ClockRequest = z.infer<typeof clockRequestSchema>;
export type ClockRequestInput = z.input<typeof clockRequestSchema>;
