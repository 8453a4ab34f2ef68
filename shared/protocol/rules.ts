import { z } from "zod";
import { policySchema } from "./scene.ts";

export const coverSchema = z
  .object({
    satellite: z.string(),
    fromMs: z.number(),
    untilMs: z.number().nullable(),
    automatic: z.boolean(),
  })
  .describe("Each of the satellite's passes that touches this time goes to its neighbours.");
export type Cover = z.infer<typeof coverSchema>;

export const moveSchema = z.object({
  loop: z.string(),
  plannedMs: z.number().describe("Where the geometry puts the handover."),
  toMs: z.number(),
  held: z.boolean().describe("It waits for `release-handover`, and `toMs` is the latest that is safe."),
});
export type Move = z.infer<typeof moveSchema>;

export const rulesSchema = z
  .object({
    policy: policySchema.nullable().describe("Null while the config's policy holds."),
    muted: z.array(z.string()),
    inhibited: z.array(z.string()),
    covers: z.array(coverSchema),
    moves: z.array(moveSchema),
    out: z.array(z.string()).describe("The gateways and links that are out of service."),
  })
  .describe("All that operators have overridden. With the orbits, it fixes the plan.");
export type Rules = z.infer<typeof rulesSchema>;

export const NO_RULES: Rules = { policy: null, muted: [], inhibited: [], covers: [], moves: [], out: [] };

/** Whether a satellite is covered until someone releases it. */
export function isCovered({ covers }: Rules, satellite: string): boolean {
  return covers.some((cover) => cover.satellite === satellite && cover.untilMs === null);
}
