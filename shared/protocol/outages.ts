import { z } from "zod";

export const MAX_OUTAGES = 1000;

export const outageSchema = z
  .object({
    target: z.string().describe("A satellite or a station."),
    fromMs: z.number(),
    untilMs: z.number(),
    reason: z.string().optional(),
  })
  .describe("The target is out of service during [fromMs, untilMs).");
export type Outage = z.infer<typeof outageSchema>;

export const outageReasonSchema = z.string().trim().min(1).max(200).describe("Shown with the outage.");

interface WithOutages {
  readonly outages?: readonly Outage[] | undefined;
}

export function isSameOutage(a: Outage, b: Outage): boolean {
  return a.target === b.target && a.fromMs === b.fromMs;
}

/** The config's outages and the operators', soonest first. An operator's replaces one with its target and start. */
export function outagesOf(
  { outages: configured = [] }: WithOutages,
  { outages: planned = [] }: WithOutages = {},
): Outage[] {
  return [...configured.filter((outage) => !planned.some((other) => isSameOutage(outage, other))), ...planned]
    .filter(({ fromMs, untilMs }) => fromMs < untilMs)
    .sort((a, b) => a.fromMs - b.fromMs);
}

/** The satellites and stations that are out of service at an instant. */
export function outAt(outages: readonly Outage[], timeMs: number): string[] {
  const underWay = outages.filter(({ fromMs, untilMs }) => fromMs <= timeMs && timeMs < untilMs);
  return [...new Set(underWay.map(({ target }) => target))];
}
