import { z } from "zod";
import { wrapLongitudeDeg } from "../../../shared/orbit/earth.ts";
import { type Station, stationSchema } from "../../../shared/protocol/scene.ts";
import { checkNames } from "../files/names.ts";
import { pathFrom, pathSchema } from "../files/paths.ts";
import { isEncoding } from "../files/read-text.ts";
import { MAX_STATIONS, readStations } from "../station-lists/read-stations.ts";
import type { OpenConfig } from "./constellation-reader.ts";

const stationFileSchema = pathSchema.describe("A CSV file, relative to this file.");
const encodingSchema = z
  .string()
  .refine(isEncoding, "must name an encoding, such as windows-1251, macintosh or shift_jis.")
  .describe("The file's code page, if it is not in UTF-8 or UTF-16.");

export const stationsConfigSchema = z
  .union([
    z.array(stationSchema).max(MAX_STATIONS),
    stationFileSchema,
    z.strictObject({ file: stationFileSchema, encoding: encodingSchema.optional() }),
  ])
  .nullish();
type StationsConfig = z.output<typeof stationsConfigSchema>;

function listedStations(given: StationsConfig, { document, folder, warn }: OpenConfig): Station[] {
  if (!given) return [];
  if (Array.isArray(given)) {
    checkNames("stations", given, (index) => document.placeOf(["stations", index, "name"]));
    return given;
  }
  const { file, encoding } = typeof given === "string" ? { file: given, encoding: undefined } : given;
  return readStations(pathFrom(folder, file), warn, encoding);
}

/** The stations of a config, which lists them or names a file of them. */
export function stationsOf(given: StationsConfig, config: OpenConfig): Station[] {
  return listedStations(given, config).map((station) => ({
    ...station,
    // Rounded, so that 281.53 is exactly the -78.47 that another file would say.
    lonDeg: Number(wrapLongitudeDeg(station.lonDeg).toFixed(12)),
  }));
}
