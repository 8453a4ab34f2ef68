import { z } from "zod";
import { wrapLongitudeDeg } from "../../../shared/orbit/earth.ts";
import { horizonPointShape, MAX_HORIZON_POINTS } from "../../../shared/orbit/horizon.ts";
import { type Station, stationSchema } from "../../../shared/protocol/scene.ts";
import { checkNames } from "../files/names.ts";
import { pathFrom, pathSchema } from "../files/paths.ts";
import { isEncoding } from "../files/read-text.ts";
import type { Warn } from "../files/warnings.ts";
import { horizonCounter, horizonFrom } from "../horizons/horizon-points.ts";
import { horizonReader } from "../horizons/read-horizon.ts";
import { readStationList } from "../station-lists/read-stations.ts";
import { MAX_STATIONS } from "../station-lists/station-table.ts";
import type { StationList } from "../station-lists/table-stations.ts";
import type { OpenConfig } from "./constellation-reader.ts";

const stationFileSchema = pathSchema.describe(
  "A CSV, Excel, GeoJSON, KML, KMZ or .qth file, relative to this file.",
);
const encodingSchema = z
  .string()
  .refine(isEncoding, "must name an encoding, such as windows-1251, macintosh or shift_jis.")
  .describe("The file's code page, if it is not in UTF-8 or UTF-16.");
const sheetSchema = z
  .string()
  .min(1)
  .max(200)
  .describe("The sheet of a workbook. Default: the first that lists stations.");

const horizonPointSchema = z.union([
  z.tuple([horizonPointShape.azimuthDeg, horizonPointShape.elevationDeg]),
  z.strictObject(horizonPointShape),
]);
const listedStationSchema = stationSchema.extend({
  horizon: z
    .union([z.array(horizonPointSchema).min(1).max(MAX_HORIZON_POINTS), pathSchema])
    .optional()
    .describe(
      "The skyline, as [azimuth, elevation] points in degrees, or a file of them, relative to this file.",
    ),
});
type ListedStation = z.output<typeof listedStationSchema>;

export const stationsConfigSchema = z
  .union([
    z.array(listedStationSchema).max(MAX_STATIONS),
    stationFileSchema,
    z.strictObject({
      file: stationFileSchema,
      encoding: encodingSchema.optional(),
      sheet: sheetSchema.optional(),
    }),
  ])
  .nullish();
type StationsConfig = z.output<typeof stationsConfigSchema>;

function ownStations(given: readonly ListedStation[], { document, folder, warn }: OpenConfig): Station[] {
  checkNames("stations", given, (index) => document.placeOf(["stations", index, "name"]));
  const horizonInFile = horizonReader(folder, warn);
  const countHorizon = horizonCounter();
  return given.map(({ horizon: written, ...station }, index) => {
    if (!written) return station;
    const path = ["stations", index, "horizon"];
    const horizon = document.at(path, () =>
      typeof written === "string"
        ? horizonInFile(written)
        : horizonFrom(
            written.map((point) =>
              Array.isArray(point) ? { azimuthDeg: point[0], elevationDeg: point[1] } : point,
            ),
          ),
    );
    countHorizon(horizon, document.placeOf(path));
    return { ...station, horizon };
  });
}

/** The list in the file that a config names. Undefined if it names none. */
export function namedStationList(given: StationsConfig, folder: string, warn: Warn): StationList | undefined {
  if (!given || Array.isArray(given)) return undefined;
  const { file, ...options } = typeof given === "string" ? { file: given } : given;
  return readStationList(pathFrom(folder, file), warn, options);
}

/** The stations of a config, which lists them or names a file of them. */
export function stationsOf(given: StationsConfig, config: OpenConfig): Station[] {
  const stations = Array.isArray(given)
    ? ownStations(given, config)
    : namedStationList(given, config.folder, config.warn)?.stations;
  return (stations ?? []).map((station) => ({
    ...station,
    // Rounded, so that 281.53 is exactly the -78.47 that another file would say.
    lonDeg: Number(wrapLongitudeDeg(station.lonDeg).toFixed(12)),
  }));
}
