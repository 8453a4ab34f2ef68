import { abridged, InputError } from "../../../shared/errors/input-error.ts";
import type { TableSegment } from "../../../shared/orbit/table-segment.ts";
import { isWebPage, textFormatRefusal } from "../files/known-formats.ts";
import { MEBIBYTE } from "../files/read-bytes.ts";
import { readText } from "../files/read-text.ts";
import type { Warn } from "../files/warnings.ts";
import { withPlace } from "./cursor.ts";
import type { EarthOrientation } from "./earth-orientation.ts";
import { readOemKvn } from "./oem-kvn.ts";
import { readOemXml } from "./oem-xml.ts";
import { isEarthOrientation, readEarthOrientation } from "./read-earth-orientation.ts";
import { type SatelliteTables, satelliteSegments } from "./satellite-segments.ts";
import { readSp3, SP3_FIRST_LINE } from "./sp3.ts";
import { placed, type RefusedTable, type Table } from "./table.ts";

export type EphemerisFormat = keyof typeof READERS;

/** All that a list of files says of one satellite. */
export interface TabledSatellite {
  /** Its OBJECT_NAME, or its SP3 code. */
  readonly name: string;
  readonly objectId?: string;
  /** Where it first appears. */
  readonly file: string;
  readonly line: number;
  readonly rows: number;
  /**
   * In order of time, and never overlapping except at a shared end. This does the conversion, so that only
   * selected satellites cost time. Throws an InputError if the satellite's data is bad or unsuitable.
   */
  segments(warn: Warn): TableSegment[];
}

export interface Ephemerides {
  /** Each format once, in the order of the files. */
  readonly formats: EphemerisFormat[];
  readonly satellites: TabledSatellite[];
}

export interface EphemerisOptions {
  readonly earthOrientationFile?: string | undefined;
  readonly warn: Warn;
}

/** For each file. It holds over a million rows of KVN. */
export const MAX_EPHEMERIS_BYTES = 128 * MEBIBYTE;
/** For all files together. A row takes about 120 bytes of memory. */
const LIMITS = { rows: 3_000_000, segments: 200_000, satellites: 10_000, warnings: 5000 };
const HEAD_LENGTH = 64 * 1024;

const READERS = { "OEM KVN": readOemKvn, "OEM XML": readOemXml, SP3: readSp3 };

const ELEMENT_SETS = /^[ \t]*CCSDS_OMM_VERS|<omm[\s>]|MEAN_MOTION|^1 [ \w]{5}[UCS] /m;

/** The format of a file, told by the way it begins. Undefined if it holds no ephemeris. */
export function ephemerisFormatOf(text: string): EphemerisFormat | undefined {
  const head = text.trimStart().slice(0, HEAD_LENGTH);
  if (head.startsWith("<")) {
    // An <ndm> may hold any number of other messages before its first OEM.
    const searched = /<(\w{1,40}:)?ndm[\s>]/.test(head) ? text : head;
    return /<(\w{1,40}:)?oem[\s>]/.test(searched) ? "OEM XML" : undefined;
  }
  if (/^[ \t]*CCSDS_OEM_VERS[ \t]*=/im.test(head)) return "OEM KVN";
  return head.split("\n").some((line) => SP3_FIRST_LINE.test(line.trim())) ? "SP3" : undefined;
}

function whyNoEphemeris(text: string): string {
  const head = text.trimStart().slice(0, HEAD_LENGTH);
  if (head === "") return "the file is empty. Did its download find nothing?";
  if (isWebPage(head)) return "this is a web page. Did its download fail, or ask for a login?";
  if (ELEMENT_SETS.test(head)) return "this file holds element sets. Name it under elements.";
  const cause = textFormatRefusal(text);
  if (cause) return cause;
  if (isEarthOrientation(text)) return "this is an Earth-orientation file. Name it under earthOrientation.";
  return "this is no OEM, which begins with CCSDS_OEM_VERS or has an <oem>, and no SP3 file. Is it the right file?";
}

function checkLimit(what: keyof typeof LIMITS, count: number): void {
  if (count <= LIMITS[what]) return;
  throw new InputError(`the ephemerides have more than ${LIMITS[what]} ${what}. Use fewer or shorter files.`);
}

function satelliteOf(tables: SatelliteTables, orientation: EarthOrientation | undefined): TabledSatellite {
  const [{ name, objectId, file, line }] = tables;
  return {
    name,
    ...(objectId !== undefined && { objectId }),
    file,
    line,
    rows: tables.reduce((sum, table) => sum + ("cause" in table ? table.rowCount : table.rows.length), 0),
    segments: (warn) => satelliteSegments(tables, orientation, warn),
  };
}

/** Throws an InputError if a file as a whole is unusable. Where files overlap, the later in the list wins. */
export function readEphemerides(files: readonly string[], options: EphemerisOptions): Ephemerides {
  const { earthOrientationFile, warn } = options;
  const orientation =
    earthOrientationFile === undefined ? undefined : readEarthOrientation(earthOrientationFile, warn);
  const formats = new Set<EphemerisFormat>();
  const tablesByName = new Map<string, [Table | RefusedTable, ...(Table | RefusedTable)[]]>();
  const warnings: string[] = [];
  let rows = 0;
  let segments = 0;

  function add(table: Table | RefusedTable): void {
    const known = tablesByName.get(table.name);
    if (known) known.push(table);
    else tablesByName.set(table.name, [table]);
    checkLimit("segments", ++segments);
    checkLimit("satellites", tablesByName.size);
  }

  for (const file of files) {
    const text = readText(file, MAX_EPHEMERIS_BYTES);
    const format = ephemerisFormatOf(text);
    if (!format) throw new InputError(`${file}: ${whyNoEphemeris(text)}`);
    formats.add(format);
    const rowsBefore = rows;
    const sink = {
      file,
      add,
      countRow: () => checkLimit("rows", ++rows),
      warn: (message: string) => checkLimit("warnings", warnings.push(message)),
    };
    withPlace(file, (cursor) => READERS[format](text, sink, cursor));
    if (rows === rowsBefore) throw new InputError(`${file}: the file holds no rows. Is it cut short?`);
  }
  const listed = [...tablesByName.values()].map((tables) => satelliteOf(tables, orientation));
  // SP3 lists a satellite that is out of service, with zeros for every position.
  const absent = listed.flatMap((one) =>
    one.rows === 0 ? placed(one, "it has no position at all, and is left out.") : [],
  );
  for (const message of abridged([...warnings, ...absent])) warn(message);
  const satellites = listed.filter((one) => one.rows > 0);
  if (absent[0] && satellites.length === 0) throw new InputError(absent[0]);
  return { formats: [...formats], satellites };
}
