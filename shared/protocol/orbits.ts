import { z } from "zod";
import { elementSetSchema, fleetSchema } from "./elements.ts";

const designShape = {
  epochMs: z.number(),
  n: z.int(),
  loopHours: z.number(),
  trackLongitudesDeg: z.array(z.number()),
  separation: z
    .object({ minKm: z.number(), eccentricity: z.number() })
    .optional()
    .describe("Every orbit has this eccentricity, with perigee at the ascending node. Default: circles."),
};

/** Everything needed to propagate a constellation, as data. */
export const orbitsSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("ideal"), ...designShape }),
  z.object({
    kind: z.literal("sgp4"),
    ...designShape,
    satellites: z.array(elementSetSchema).describe("Fitted to the design, in the order of its satellites."),
  }),
  fleetSchema,
]);
export type Orbits = z.infer<typeof orbitsSchema>;
export type DesignOrbits = Exclude<Orbits, { kind: "elements" }>;
