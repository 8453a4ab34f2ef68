import { z } from "zod";
import { nearestName } from "../../../shared/errors/nearest.ts";
import { serviceSchema, settingsShape, stationSchema } from "../../../shared/protocol/scene.ts";
import { pathSchema } from "../files/paths.ts";
import { isEncoding } from "../files/read-text.ts";
import { MAX_STATIONS } from "../station-lists/read-stations.ts";
import { designConfigSchema } from "./design-config.ts";
import { fleetConfigSchema } from "./fleet-config.ts";

export const MAX_SERVICES = 10_000;
export const DEFAULT_EPOCH = "2026-01-01T00:00:00Z";

const stationFileSchema = pathSchema.describe("A CSV file, relative to this file.");
const encodingSchema = z
  .string()
  .refine(isEncoding, "must name an encoding, such as windows-1251, macintosh or shift_jis.")
  .describe("The file's code page, if it is not in UTF-8 or UTF-16.");

/** A config as a file spells it. A list may be null, which is what YAML makes of one with every item commented out. */
export const configSchema = z.strictObject({
  $schema: z.string().optional().describe("For editors."),
  epoch: z
    .string()
    .optional()
    .meta({ description: "An ISO 8601 time. Runs start here.", default: DEFAULT_EPOCH }),
  constellation: z.union([designConfigSchema, fleetConfigSchema]),
  ...settingsShape,
  stations: z
    .union([
      z.array(stationSchema).max(MAX_STATIONS),
      stationFileSchema,
      z.strictObject({ file: stationFileSchema, encoding: encodingSchema.optional() }),
    ])
    .nullish(),
  services: z.array(serviceSchema).max(MAX_SERVICES).nullish(),
});

const ofDesign = configSchema.extend({ constellation: designConfigSchema });
const ofFleet = configSchema.extend({ constellation: fleetConfigSchema });

/** The schema with only the kind of constellation that `data` means, so that errors speak of that kind. */
export function configSchemaFor(data: unknown): z.ZodType<z.output<typeof configSchema>> {
  const keys = Object.keys(Object(Object(data).constellation)).slice(0, 20);
  const isFleet = keys.includes("elements") || (!keys.includes("n") && keys.some(isFleetKey));
  return isFleet ? ofFleet : ofDesign;
}

function isFleetKey(key: string): boolean {
  return (
    ["select", "loops", "tle", "omm", "file"].includes(key) || nearestName(key, ["elements"]) !== undefined
  );
}
