import { z } from "zod";
import { outageSchema } from "./outages.ts";
import { policySchema } from "./scene.ts";
import type { DeviceHold } from "./vocabulary.ts";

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

export const tripSchema = z
  .object({
    device: z.string(),
    reason: z.string(),
    loop: z.string().nullable().describe("For a station, the loop that it was following."),
    passMs: z.number().nullable().describe("The start of the pass in which it happened."),
    untilMs: z
      .number()
      .nullable()
      .describe("The start of the next pass, which ends it. Null if there is none."),
  })
  .describe("Someone or something else switched the transmitter off. `unmute` also ends it.");
export type Trip = z.infer<typeof tripSchema>;

export const rulesSchema = z
  .object({
    policy: policySchema.nullable().describe("Null while the config's policy holds."),
    muted: z.array(z.string()).describe("Satellites and stations."),
    mutedByOperator: z
      .array(z.string())
      .optional()
      .describe("Those of `muted` that a scenario's own actions cannot unmute."),
    trips: z.array(tripSchema).optional(),
    inhibited: z.array(z.string()),
    covers: z.array(coverSchema),
    moves: z.array(moveSchema),
    out: z.array(z.string()).describe("The gateways and links that are out of service."),
    outages: z
      .array(outageSchema)
      .optional()
      .describe(
        "Each replaces the config's with the same target and start. One that ends as it starts is cancelled.",
      ),
    inOutage: z
      .array(z.string())
      .optional()
      .describe("The satellites and stations whose outages are under way."),
  })
  .describe("All that operators have overridden. With the orbits, it fixes the plan.");
export type Rules = z.infer<typeof rulesSchema>;

export const NO_RULES: Rules = { policy: null, muted: [], inhibited: [], covers: [], moves: [], out: [] };

/** The rules with these holds in place of their own. A list that is empty is left out. */
export function withHolds(rules: Rules, holds: Pick<Rules, "mutedByOperator" | "trips">): Rules {
  const { mutedByOperator = [], trips = [], ...others } = { ...rules, ...holds };
  return {
    ...others,
    ...(mutedByOperator.length > 0 && { mutedByOperator }),
    ...(trips.length > 0 && { trips }),
  };
}

export function tripOf({ trips }: Rules, device: string): Trip | undefined {
  return trips?.find((trip) => trip.device === device);
}

export function deviceHoldOf(rules: Rules, device: string): DeviceHold | undefined {
  if (rules.mutedByOperator?.includes(device)) return "mute";
  return tripOf(rules, device) && "trip";
}

/** The names of the stations and links that may carry nothing. A station's uplink is then off. */
export function barredBy({ muted, out, inOutage = [], trips = [] }: Rules): string[] {
  return [...out, ...inOutage, ...muted, ...trips.map(({ device }) => device)];
}

/** Whether a satellite is covered until someone releases it. */
export function isCovered({ covers }: Rules, satellite: string): boolean {
  return covers.some((cover) => cover.satellite === satellite && cover.untilMs === null);
}
