import { MAX_RATE } from "../../../shared/protocol/version.ts";

const USUAL_RATES = [0.1, 1, 2, 5, 10, 30, 60, 100, 300, 600, 1000, 3600, 10_000, 30_000, MAX_RATE];

/** The rates on offer, in rising order. The present one is among them, whoever set it. */
export function ratesAround(rate: number): number[] {
  return [...new Set([...USUAL_RATES, rate])].sort((a, b) => a - b);
}
