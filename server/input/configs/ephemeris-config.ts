import { z } from "zod";
import { abridged, InputError, quoted } from "../../../shared/errors/input-error.ts";
import { excerptAt } from "../../../shared/orbit/excerpt.ts";
import {
  DEFAULT_WARN_BEFORE_END_HOURS,
  type Table,
  tabledOrbitNear,
  tablePropagator,
  tableSource,
} from "../../../shared/orbit/table-source.ts";
import { DAY_MS, SECOND_MS } from "../../../shared/time/units.ts";
import { lossesOf } from "../element-sets/epochs.ts";
import { readEphemerides, type TabledSatellite } from "../ephemerides/read-ephemerides.ts";
import { pathFrom, pathSchema } from "../files/paths.ts";
import { MEBIBYTE } from "../files/read-bytes.ts";
import type { OpenConfig } from "./constellation-reader.ts";
import { fleetShape, loopsOf } from "./fleet-loops.ts";
import { selectSatellites } from "./fleet-selection.ts";

const MAX_EPHEMERIS_FILES = 1000;
/** They are stored with each run, at about 130 bytes for each. */
const MAX_FLOWN_ROWS = 500_000;
const MAX_EXCERPT_BYTES = 2 * MEBIBYTE;

export const ephemerisConfigSchema = z.strictObject({
  ephemeris: z
    .union([pathSchema, z.array(pathSchema).min(1).max(MAX_EPHEMERIS_FILES)])
    .describe("A CCSDS OEM or SP3 file, or a list of them, relative to this file."),
  earthOrientation: pathSchema
    .optional()
    .describe("An IERS file of UT1 and polar motion, for ephemerides in an inertial frame."),
  ...fleetShape,
  warnBeforeEndHours: z.number().positive().max(8760).optional().meta({
    default: DEFAULT_WARN_BEFORE_END_HOURS,
    description: "This long before a satellite's ephemeris ends, a run raises ephemeris-ending.",
  }),
});
type EphemerisConfig = z.output<typeof ephemerisConfigSchema>;

function checkRows(flown: readonly TabledSatellite[], { document }: OpenConfig): void {
  const rows = flown.reduce((sum, satellite) => sum + satellite.rows, 0);
  if (rows <= MAX_FLOWN_ROWS) return;
  throw document.errorAt(
    ["constellation", "ephemeris"],
    `these satellites have ${rows} rows, and the limit is ${MAX_FLOWN_ROWS}. Select fewer, or use a shorter span or a longer step.`,
  );
}

function checkExcerpt(table: Table, { document }: OpenConfig): void {
  const source = tableSource(table);
  const bytes = JSON.stringify(source.cut?.(excerptAt(source.constellation(), table.epochMs))).length;
  if (bytes <= MAX_EXCERPT_BYTES) return;
  throw document.errorAt(
    ["constellation", "ephemeris"],
    `a few days of these ${table.satellites.length} satellites take ${Math.ceil(bytes / MEBIBYTE)} MiB, and at most ` +
      `${MAX_EXCERPT_BYTES / MEBIBYTE} MiB can be sent to a dashboard or an adapter. Select fewer.`,
  );
}

/** The satellites with their segments, and the epoch: the config's own, or else the start of the earliest table. */
function tablesOf(
  flown: readonly TabledSatellite[],
  config: OpenConfig,
): Pick<Table, "epochMs" | "satellites"> {
  const tables = flown.map((satellite) => ({ ...satellite, segments: satellite.segments(config.warn) }));
  const firstMs = Math.min(...tables.map(({ segments }) => segments[0]?.startMs ?? Infinity));
  const epochMs = config.hasOwnEpoch ? config.epochMs : Math.ceil(firstMs);
  const satellites = tables.map(({ name: id, objectId, file, line, segments }) => {
    const periodS = tabledOrbitNear(id, segments, epochMs)?.periodS;
    if (!periodS) {
      const cause =
        periodS === undefined ? "has no rows that can be used" : "is on no closed orbit round the Earth";
      throw new InputError(`${file}:${line}: ${quoted(id)} ${cause}. Leave it out with select.`);
    }
    const meanMotionRevDay = DAY_MS / SECOND_MS / periodS;
    return {
      id,
      ...(objectId && { objectId }),
      meanMotionRevDay,
      endMs: segments.at(-1)?.stopMs ?? epochMs,
      segments,
    };
  });
  return { epochMs, satellites };
}

/** The orbits of a config's `constellation`, when that names ephemerides. */
export function ephemerisOrbits(settings: EphemerisConfig, config: OpenConfig): Table {
  const { document, folder, warn } = config;
  const { earthOrientation, warnBeforeEndHours } = settings;
  const files = [settings.ephemeris].flat().map((file) => pathFrom(folder, file));
  const orientation = earthOrientation && { earthOrientationFile: pathFrom(folder, earthOrientation) };
  const all = readEphemerides(files, { ...orientation, warn }).satellites.map((satellite) => [satellite]);
  const file = files.length > 1 ? `${files[0]} and the other files` : `${files[0]}`;
  const selection = selectSatellites(document, settings, { key: "ephemeris", file, satellites: all });
  const flown = [...selection.flown].flat();
  checkRows(flown, config);
  const tables = tablesOf(flown, config);
  const propagator = tablePropagator(tables.satellites);
  const members = selection.members.map((loop) => [...loop].flat().map(({ name }) => name));
  const loops = loopsOf(settings, { ...tables, propagator, members }, config);
  const table: Table = { kind: "table", ...tables, loops, ...(warnBeforeEndHours && { warnBeforeEndHours }) };
  checkExcerpt(table, config);
  for (const line of abridged(lossesOf(propagator, config.startMsOf(table)))) warn(`${file}: ${line}`);
  return table;
}
