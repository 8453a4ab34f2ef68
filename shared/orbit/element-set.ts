import { z } from "zod";
import { DAY_MS, SECOND_MS } from "../time/units.ts";
import { semiMajorAxisKmOf } from "./earth.ts";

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

/** Classical elements in TEME. Under SGP4 they are its mean elements. */
export interface Elements {
  readonly epochMs: number;
  readonly semiMajorAxisKm: number;
  readonly eccentricity: number;
  readonly inclinationDeg: number;
  readonly raanDeg: number;
  readonly argPerigeeDeg: number;
  readonly meanAnomalyDeg: number;
}

export interface MeanOrbit {
  readonly id: string;
  readonly periodS: number;
  readonly elements: Elements;
}

export function meanOrbitOf(set: ElementSet): MeanOrbit {
  const { id, epochMs, eccentricity, inclinationDeg, raanDeg, argPerigeeDeg, meanAnomalyDeg } = set;
  const periodS = DAY_MS / SECOND_MS / set.meanMotionRevDay;
  const semiMajorAxisKm = semiMajorAxisKmOf(periodS);
  const angles = { inclinationDeg, raanDeg, argPerigeeDeg, meanAnomalyDeg };
  return { id, periodS, elements: { epochMs, semiMajorAxisKm, eccentricity, ...angles } };
}
