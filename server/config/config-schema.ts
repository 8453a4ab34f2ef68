import { z } from "zod";
import { serviceSchema, settingsShape, stationSchema } from "../../shared/protocol/scene.ts";

const MAX_N = 100;
const MAX_TRACKS = 100;
const MAX_STATIONS = 10_000;
const MAX_SERVICES = 10_000;

const constellationSchema = z.strictObject({
  n: z.int().min(1).max(MAX_N).describe("Each ground track forms 2n loops."),
  loopHours: z.number().describe("The time in a loop, in 24ths of a sidereal day."),
  trackLongitudesDeg: z.array(z.number().min(-360).max(360)).max(MAX_TRACKS).default([0]),
  propagator: z.literal("ideal").default("ideal"),
  minSeparationKm: z.literal(0).default(0),
});

/** A config as a file spells it. A list may be null, which is what YAML makes of one with every item commented out. */
export const configSchema = z.strictObject({
  epoch: z.string().default("2026-01-01T00:00:00Z"),
  constellation: constellationSchema,
  ...settingsShape,
  stations: z.array(stationSchema).max(MAX_STATIONS).nullish(),
  services: z.array(serviceSchema).max(MAX_SERVICES).nullish(),
});
