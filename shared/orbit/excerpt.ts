import { z } from "zod";
import { DAY_MS, SECOND_MS } from "../time/units.ts";
import type { Constellation } from "./constellation.ts";

export const excerptSchema = z
  .object({
    fromMs: z.number(),
    toMs: z.number(),
    loops: z.array(z.object({ id: z.string(), apexLatDeg: z.number(), apexLonDeg: z.number() })).readonly(),
    dwellS: z.number(),
  })
  .describe(
    "Present if these orbits are only a few days of longer ones. The loops and the dwell are those of the whole.",
  );
export type Excerpt = z.infer<typeof excerptSchema>;

const LONGEST_DWELL_MS = 2 * DAY_MS;
/** The views of a handover and the charts look this many dwells back, and passes ahead are drawn to their ends. */
const DWELLS_AROUND = 3;

/**
 * The excerpt that a dashboard or an adapter needs on the UTC day of `timeMs`: one repeat of the ground track
 * and `leadMs` beyond that day's end, and a day to spare while the next excerpt is on its way.
 */
export function excerptAt({ loops, dwellS, repeatS }: Constellation, timeMs: number, leadMs = 0): Excerpt {
  const dayMs = Math.floor(timeMs / DAY_MS) * DAY_MS;
  const aroundMs = DWELLS_AROUND * Math.min(dwellS * SECOND_MS, LONGEST_DWELL_MS);
  const aheadMs = Math.max(repeatS * SECOND_MS, Math.ceil(leadMs / DAY_MS) * DAY_MS);
  const [fromMs, toMs] = [Math.floor(dayMs - aroundMs), Math.ceil(dayMs + 2 * DAY_MS + aheadMs + aroundMs)];
  return { fromMs, toMs, loops, dwellS };
}
