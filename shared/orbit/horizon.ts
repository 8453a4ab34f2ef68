import { z } from "zod";

export const horizonSchema = z
  .array(
    z.strictObject({ azimuthDeg: z.number().min(0).max(360), elevationDeg: z.number().min(-90).max(90) }),
  )
  .min(1)
  .max(3600)
  .describe("The skyline: the elevation that is blocked at each azimuth, with straight lines between.");
export type Horizon = z.infer<typeof horizonSchema>;
