import { z } from "zod";

export const routeSchema = z.object({
  spaceHops: z.int().describe("Trips up and down."),
  interLoopLinks: z.int(),
  loops: z.array(z.string()),
  via: z
    .array(z.string().nullable())
    .describe("The gateway that joins a loop to the next, or null for a link."),
  delayMs: z.number(),
});
export type Route = z.infer<typeof routeSchema>;

export const routeResultSchema = z.union([routeSchema, z.object({ unreachable: z.string() })]);
export type RouteResult = z.infer<typeof routeResultSchema>;
