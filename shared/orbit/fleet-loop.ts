import { z } from "zod";
import { wrapLongitudeDeg } from "./earth.ts";

export const DEFAULT_WITHIN_DEG = 45;

export const fleetLoopSchema = z.object({
  id: z.string(),
  hemisphere: z.enum(["north", "south"]),
  satellites: z.array(z.string()),
  lonDeg: z
    .number()
    .optional()
    .describe("The loop's place. Without it, every pass of its satellites is its own."),
  withinDeg: z.number().optional().describe("How far from lonDeg a pass's farthest point may lie."),
});
export type FleetLoop = z.infer<typeof fleetLoopSchema>;

/** The western limit is included and the eastern is not, so that two ranges may touch. */
export function takesLongitude(
  { lonDeg, withinDeg = DEFAULT_WITHIN_DEG }: FleetLoop,
  apexLonDeg: number,
): boolean {
  if (lonDeg === undefined) return true;
  const eastDeg = -wrapLongitudeDeg(lonDeg - apexLonDeg);
  return -withinDeg <= eastDeg && eastDeg < withinDeg;
}

export function sideOf({ hemisphere }: Pick<FleetLoop, "hemisphere">): number {
  return hemisphere === "north" ? 1 : -1;
}
