import { z } from "zod";
import { DesignError } from "../../../shared/orbit/design.ts";
import { orbitsOfDesign, SeparationError } from "../../../shared/orbit/design-orbits.ts";
import { FIT_DAYS } from "../../../shared/orbit/fit-elements.ts";
import type { Orbits } from "../../../shared/orbit/orbits.ts";
import { DAY_MS, isoTime } from "../../../shared/time/units.ts";
import type { OpenConfig } from "./constellation-reader.ts";

const MAX_N = 100;
const MAX_TRACKS = 100;

export const designConfigSchema = z.strictObject({
  n: z.int().min(1).max(MAX_N).describe("Each ground track forms 2n loops."),
  loopHours: z.number().describe("The time in a loop, in 24ths of a sidereal day."),
  trackLongitudesDeg: z.array(z.number().min(-360).max(360)).max(MAX_TRACKS).default([0]),
  propagator: z
    .enum(["ideal", "sgp4"])
    .default("ideal")
    .describe("sgp4 adds the pull of the Earth's bulge, the Sun and the Moon."),
  minSeparationKm: z
    .number()
    .min(0)
    .default(0)
    .describe("Above 0: shape the orbits so that no two satellites come closer."),
});

function flownDesign(
  parameters: z.output<typeof designConfigSchema>,
  { document, epochMs }: OpenConfig,
): Orbits {
  try {
    return orbitsOfDesign(parameters, epochMs);
  } catch (error) {
    if (error instanceof SeparationError)
      throw document.errorAt(["constellation", "minSeparationKm"], error.message);
    if (!(error instanceof DesignError)) throw error;
    throw document.errorAt(["constellation", error.parameter], error.message);
  }
}

/** The orbits of a config's `constellation`, when that is a design. */
export function designOrbits(parameters: z.output<typeof designConfigSchema>, config: OpenConfig): Orbits {
  const { document, warn, epochMs } = config;
  const orbits = flownDesign(parameters, config);
  const startMs = config.startMsOf(orbits);
  const days = Math.abs(startMs - epochMs) / DAY_MS;
  if (parameters.propagator === "sgp4" && days > FIT_DAYS) {
    warn(
      `${document.placeOf(["epoch"])}: ${isoTime(startMs)} is ${Math.ceil(days)} days ` +
        `${startMs > epochMs ? "after" : "before"} the epoch (${isoTime(epochMs)}), and the orbits are fitted for ` +
        `${FIT_DAYS}. The loops will have spread, and no separation is assured. Set epoch near the start.`,
    );
  }
  return orbits;
}
