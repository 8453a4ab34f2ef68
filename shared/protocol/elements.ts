import { z } from "zod";

/** One satellite's SGP4 mean elements, in TEME, whatever file they came from. */
export const elementSetSchema = z.object({
  id: z.string().describe("Its name in the file, or else its catalogue number."),
  catalogNumber: z.int().optional(),
  objectId: z.string().optional().describe("The international designator, such as 2000-035A."),
  epochMs: z.number().describe("With its fraction."),
  meanMotionRevDay: z.number(),
  eccentricity: z.number(),
  inclinationDeg: z.number(),
  raanDeg: z.number(),
  argPerigeeDeg: z.number(),
  meanAnomalyDeg: z.number(),
  bstar: z.number().describe("In inverse Earth radii."),
  meanMotionDot: z.number().describe("As a TLE prints it: half the derivative, in rev/day²."),
  meanMotionDdot: z.number().describe("As a TLE prints it: a sixth of the second derivative, in rev/day³."),
});
export type ElementSet = z.infer<typeof elementSetSchema>;

/** Satellites that someone flies, grouped into loops. Each is in at most one. */
export const fleetSchema = z.object({
  kind: z.literal("elements"),
  epochMs: z.number().describe("The config's epoch, near which each loop's place and dwell are measured."),
  satellites: z.array(elementSetSchema),
  loops: z.array(
    z.object({ id: z.string(), hemisphere: z.enum(["north", "south"]), satellites: z.array(z.string()) }),
  ),
});
export type Fleet = z.infer<typeof fleetSchema>;
