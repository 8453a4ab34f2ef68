import { z } from "zod";
import { DAY_MS } from "../time/units.ts";

/** No orbit takes longer, so every satellite that is kept off has its next pass within this. */
export const DARK_HORIZON_MS = 2 * DAY_MS;

export const darkKindSchema = z.enum(["interlock", "gap", "mute", "inhibit", "trip", "outage"]);
export type DarkKind = z.infer<typeof darkKindSchema>;

export const nextDarkSchema = z
  .object({
    from: z.iso.datetime().describe("It lies in the past while the loop is dark."),
    until: z.iso.datetime().nullable().describe("Null if no end is in sight."),
    cause: z.string().describe('Completes "The loop is dark because …".'),
    kind: darkKindSchema,
  })
  .describe("The dark time under way or to come that the plan already knows of. A policy's guard is none.");
export type NextDark = z.infer<typeof nextDarkSchema>;
