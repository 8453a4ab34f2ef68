import { dirname, parse } from "node:path";
import { abridged, InputError, quoted } from "../../shared/errors/input-error.ts";
import type { ElementSet } from "../../shared/orbit/element-set.ts";
import type { Horizon } from "../../shared/orbit/horizon.ts";
import { createConstellation, orbitSourceOf } from "../../shared/orbit/orbits.ts";
import type { Station } from "../../shared/protocol/scene.ts";
import { isoTime } from "../../shared/time/units.ts";
import { configFileOf, parseConfig, sceneOf } from "./configs/load-config.ts";
import { namedStationList, stationsConfigSchema } from "./configs/station-config.ts";
import {
  MAX_ELEMENT_BYTES,
  parseCatalogue,
  type ReadOptions,
  refuseFaults,
  warningsOf,
} from "./element-sets/read-elements.ts";
import { groupBySatellite } from "./element-sets/select.ts";
import { checkEphemeris, type TableSummary, tableSummaryOf } from "./ephemerides/check-ephemeris.ts";
import {
  earthOrientationSummary,
  MAX_EARTH_ORIENTATION_BYTES,
  parseEarthOrientation,
} from "./ephemerides/read-earth-orientation.ts";
import { MAX_EPHEMERIS_BYTES } from "./ephemerides/read-ephemerides.ts";
import { type FileKind, kindOf } from "./file-kind.ts";
import { MAX_DOCUMENT_BYTES } from "./files/document.ts";
import { isZip } from "./files/known-formats.ts";
import { readBytes } from "./files/read-bytes.ts";
import { decodeText, isEncoding } from "./files/read-text.ts";
import { warnOnStderr } from "./files/warnings.ts";
import { MAX_HORIZON_BYTES, parseHorizon } from "./horizons/read-horizon.ts";
import { loadScenario } from "./scenario-files/load-scenario.ts";
import { formatDuration } from "./scenario-files/times.ts";
import {
  decodeStationList,
  MAX_STATION_BYTES,
  type StationListOptions,
} from "./station-lists/read-stations.ts";
import { readTokens } from "./tokens.ts";

export interface CheckOptions extends ReadOptions, StationListOptions {}

/** What a good file holds. */
export interface CheckedFile {
  readonly file: string;
  readonly kind: FileKind;
  readonly summary: string;
  readonly elements?: readonly ElementSet[] | undefined;
  readonly tables?: readonly TableSummary[] | undefined;
  readonly stations?: readonly Station[];
  /** The columns or properties of a station list from which nothing was read. */
  readonly ignored?: readonly string[] | undefined;
  readonly horizon?: Horizon;
}

type FileSummary = Omit<CheckedFile, "file" | "kind">;

const MAX_BYTES: Partial<Record<FileKind, number>> = {
  elements: MAX_ELEMENT_BYTES,
  ephemeris: MAX_EPHEMERIS_BYTES,
  "earth-orientation": MAX_EARTH_ORIENTATION_BYTES,
  stations: MAX_STATION_BYTES,
  horizon: MAX_HORIZON_BYTES,
};

function counted(noun: string, { length }: { length: number }): string {
  return `${length} ${noun}${length === 1 ? "" : "s"}`;
}

function checkElements(text: string, file: string, options: ReadOptions): FileSummary {
  const { format, entries } = parseCatalogue(text, file, options);
  refuseFaults(file, entries);
  abridged(warningsOf(file, entries)).forEach(warnOnStderr);
  const elements = entries.flatMap((entry) => entry.elements ?? []);
  const epochs = Float64Array.from(elements, ({ epochMs }) => epochMs).sort();
  const days = new Set([epochs[0], epochs.at(-1)].map((epochMs) => isoTime(epochMs ?? 0).slice(0, 10)));
  const counts = `${counted("element set", elements)} of ${counted("satellite", groupBySatellite(entries))}`;
  return { summary: `a good ${format} file, with ${counts}, dated ${[...days].join(" to ")}.`, elements };
}

function checkTables(file: string): FileSummary {
  const { formats, tables } = checkEphemeris(file, warnOnStderr);
  const times = tables.flatMap(({ from, until }) => [from, until]).sort();
  return {
    summary: `a good ${formats} file, with ${counted("satellite", tables)}, from ${times[0]} to ${times.at(-1)}.`,
    tables,
  };
}

function checkConfig(text: string, file: string): FileSummary {
  const document = parseConfig(text, file);
  const { orbits, stations, services } = sceneOf(document, parse(file).name, dirname(file));
  const { satellites, loops } = document.at(["constellation"], () => createConstellation(orbits));
  const counts = Object.entries({ satellite: satellites, loop: loops, station: stations, service: services });
  return {
    summary: `a good config, with ${counts.map(([noun, items]) => counted(noun, items)).join(", ")}.`,
    elements: orbitSourceOf(orbits).importedSets,
    tables: orbitSourceOf(orbits).tables?.satellites.map(({ id, segments }) => tableSummaryOf(id, segments)),
    stations,
    // A scene keeps no trace of them, so the list is read again. Its warnings have been given.
    ignored: namedStationList(
      stationsConfigSchema.parse(Object(document.data).stations),
      dirname(file),
      () => {},
    )?.ignored,
  };
}

function checkHorizon(text: string, file: string): FileSummary {
  const horizon = parseHorizon(text, file, warnOnStderr);
  const elevationsDeg = horizon.map(({ elevationDeg }) => elevationDeg);
  const range = `${Math.min(...elevationsDeg)}° to ${Math.max(...elevationsDeg)}°`;
  return { summary: `a good horizon, with ${counted("point", horizon)}, from ${range} high.`, horizon };
}

function checkScenario(file: string): FileSummary {
  const { scene, startMs, endMs, steps, expectations } = loadScenario(file);
  const span = `${formatDuration(endMs - startMs)} of ${scene.name} from ${isoTime(startMs)}`;
  return {
    summary: `a good scenario: ${span}, with ${counted("step", steps)}, ${counted("expectation", expectations)}.`,
  };
}

/** Reads a file of any kind as a run would. Warnings go to stderr, and anything worse is an InputError. */
export function checkFile(nameOrPath: string, options: CheckOptions): CheckedFile {
  const { encoding } = options;
  if (encoding !== undefined && !isEncoding(encoding)) {
    throw new InputError(
      `--encoding: ${quoted(encoding)} is unknown. Use one such as windows-1251 or shift_jis.`,
    );
  }
  const file = configFileOf(nameOrPath);
  const bytes = readBytes(file, MAX_ELEMENT_BYTES);
  let isLegacy = false;
  const codePage = (): string => {
    isLegacy = true;
    return encoding ?? "windows-1252";
  };
  // Of the files that are read, only workbooks and KMZ files are zipped.
  const text = isZip(bytes) ? "" : decodeText(bytes, file, codePage);
  const kind = isZip(bytes) ? "stations" : kindOf(text, file);
  const maxBytes = MAX_BYTES[kind] ?? MAX_DOCUMENT_BYTES;
  // Under its own limit it is refused in the words that its reader has.
  if (bytes.length > maxBytes) readBytes(file, maxBytes);
  const found = { file: nameOrPath, kind };
  if (kind === "stations") {
    const list = decodeStationList(bytes, file, warnOnStderr, options);
    return { ...found, summary: `a good station list, with ${counted("station", list.stations)}.`, ...list };
  }
  if (kind === "horizon") return { ...found, ...checkHorizon(text, file) };
  if (kind === "ephemeris") return { ...found, ...checkTables(file) };
  // No other file may be in a legacy code page. This refuses one, with the line.
  if (isLegacy) decodeText(bytes, file);
  if (kind === "elements") return { ...found, ...checkElements(text, file, options) };
  if (kind === "earth-orientation")
    return { ...found, summary: earthOrientationSummary(parseEarthOrientation(text, file, warnOnStderr)) };
  if (kind === "config") return { ...found, ...checkConfig(text, file) };
  if (kind === "scenario") return { ...found, ...checkScenario(file) };
  return { ...found, summary: `a good tokens file, with ${counted("token", readTokens(file))}.` };
}
