import { z } from "zod";
import { DesignError, deriveDesign } from "../../shared/orbit/design.ts";
import type { Orbits } from "../../shared/protocol/orbits.ts";
import type { Document } from "./document.ts";

const MAX_N = 100;
const MAX_TRACKS = 100;

export const designConfigSchema = z.strictObject({
  n: z.int().min(1).max(MAX_N).describe("Each ground track forms 2n loops."),
  loopHours: z.number().describe("The time in a loop, in 24ths of a sidereal day."),
  trackLongitudesDeg: z.array(z.number().min(-360).max(360)).max(MAX_TRACKS).default([0]),
  propagator: z.literal("ideal").default("ideal"),
  minSeparationKm: z.literal(0).default(0),
});

/** The orbits of a config's `constellation`, when that is a design. */
export function designOrbits(
  document: Document,
  { n, loopHours, trackLongitudesDeg }: z.output<typeof designConfigSchema>,
  epochMs: number,
): { orbits: Orbits; dwellS: number } {
  try {
    const { dwellS } = deriveDesign({ n, loopHours, trackLongitudesDeg });
    return { orbits: { kind: "ideal", epochMs, n, loopHours, trackLongitudesDeg }, dwellS };
  } catch (error) {
    if (!(error instanceof DesignError)) throw error;
    throw document.errorAt(["constellation", error.parameter], error.message);
  }
}
