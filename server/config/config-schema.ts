import { z } from "zod";
import { serviceSchema, settingsShape, stationSchema } from "../../shared/protocol/scene.ts";
import { designConfigSchema } from "./design-config.ts";

const MAX_STATIONS = 10_000;
const MAX_SERVICES = 10_000;

/** A config as a file spells it. A list may be null, which is what YAML makes of one with every item commented out. */
export const configSchema = z.strictObject({
  epoch: z.string().default("2026-01-01T00:00:00Z"),
  constellation: designConfigSchema,
  ...settingsShape,
  stations: z.array(stationSchema).max(MAX_STATIONS).nullish(),
  services: z.array(serviceSchema).max(MAX_SERVICES).nullish(),
});
