import { z } from "zod";

/** Everything needed to propagate a constellation, as data. */
export const orbitsSchema = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("ideal"),
    epochMs: z.number(),
    n: z.int(),
    loopHours: z.number(),
    trackLongitudesDeg: z.array(z.number()),
  }),
]);
export type Orbits = z.infer<typeof orbitsSchema>;
