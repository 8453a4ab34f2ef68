import { z } from "zod";
import { nearestName } from "../../../shared/errors/nearest.ts";
import { serviceSchema, settingsShape } from "../../../shared/protocol/scene.ts";
import type { ConstellationReader } from "./constellation-reader.ts";
import { designConfigSchema, designOrbits } from "./design-config.ts";
import { ephemerisConfigSchema, ephemerisOrbits } from "./ephemeris-config.ts";
import { fleetConfigSchema, fleetOrbits } from "./fleet-config.ts";
import { outagesConfigSchema } from "./outage-config.ts";
import { stationsConfigSchema } from "./station-config.ts";

export const MAX_SERVICES = 10_000;
export const DEFAULT_EPOCH = "2026-01-01T00:00:00Z";

const DESIGN_READER: ConstellationReader = { key: "n", schema: designConfigSchema, read: designOrbits };
/** The forms that `constellation` may take. */
const READERS: readonly ConstellationReader[] = [
  DESIGN_READER,
  {
    key: "elements",
    hints: ["select", "loops", "tle", "omm", "file"],
    schema: fleetConfigSchema,
    read: fleetOrbits,
  },
  {
    key: "ephemeris",
    hints: ["oem", "sp3", "earthOrientation"],
    schema: ephemerisConfigSchema,
    read: ephemerisOrbits,
  },
];

/** A config as a file spells it. A list may be null, which is what YAML makes of one with every item commented out. */
export const configSchema = z.strictObject({
  $schema: z.string().optional().describe("For editors."),
  epoch: z
    .string()
    .optional()
    .meta({ description: "An ISO 8601 time. Runs start here.", default: DEFAULT_EPOCH }),
  constellation: z.union(READERS.map(({ schema }) => schema)),
  ...settingsShape,
  stations: stationsConfigSchema,
  services: z.array(serviceSchema).max(MAX_SERVICES).nullish(),
  outages: outagesConfigSchema,
});

/** The reader of the form that a config's `constellation` has, or was most likely meant to have. */
export function readerFor(constellation: unknown): ConstellationReader {
  const keys = Object.keys(Object(constellation)).slice(0, 20);
  const isSuggested = ({ key, hints }: ConstellationReader): boolean =>
    keys.some((given) => hints?.includes(given) || nearestName(given, [key]) !== undefined);
  return READERS.findLast(({ key }) => keys.includes(key)) ?? READERS.findLast(isSuggested) ?? DESIGN_READER;
}
