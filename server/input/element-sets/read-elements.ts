import { abridged, InputError } from "../../../shared/errors/input-error.ts";
import { isWebPage, textFormatRefusal } from "../files/known-formats.ts";
import { MEBIBYTE } from "../files/read-bytes.ts";
import { readText } from "../files/read-text.ts";
import { type CatalogueEntry, placed } from "./catalogue-entry.ts";
import { gpredictEntries, isGpredictFile } from "./gpredict.ts";
import { holdsTleInJson, nestedJsonEntries } from "./nested-json.ts";
import { csvEntries, ommHeaderOf } from "./omm-csv.ts";
import { isWrapped, jsonEntries } from "./omm-json.ts";
import { kvnEntries } from "./omm-kvn.ts";
import { xmlEntries } from "./omm-xml.ts";
import { tleCsvEntries, tleHeaderOf } from "./tle-csv.ts";
import { holdsTle, tleEntries } from "./tle-text.ts";

export type ElementFormat = keyof typeof READERS;

export interface ReadOptions {
  /** Accept a TLE line whose checksum is wrong. */
  readonly ignoreChecksums?: boolean;
}

/** Every record of a file, good or bad, in the file's order. */
export interface Catalogue {
  readonly file: string;
  readonly format: ElementFormat;
  readonly entries: readonly CatalogueEntry[];
}

/** 30,000 satellites take 96 MiB in the wordiest form, indented XML with user-defined fields. */
export const MAX_ELEMENT_BYTES = 128 * MEBIBYTE;
const MAX_RECORDS = 200_000;
const MAX_BAD_RECORDS = 5000;
const HEAD_LENGTH = 64 * 1024;

const READERS = {
  TLE: (text, _file, { ignoreChecksums = false }) => tleEntries(text, ignoreChecksums),
  "TLE JSON": (text, file, { ignoreChecksums = false }) => nestedJsonEntries(text, file, ignoreChecksums),
  "TLE CSV": (text, file, { ignoreChecksums = false }) => tleCsvEntries(text, file, ignoreChecksums),
  Gpredict: (text, file, { ignoreChecksums = false }) => gpredictEntries(text, file, ignoreChecksums),
  "OMM JSON": (text, file, { ignoreChecksums = false }) =>
    isWrapped(text) ? nestedJsonEntries(text, file, ignoreChecksums) : jsonEntries(text, file),
  "OMM CSV": csvEntries,
  "OMM XML": xmlEntries,
  "OMM KVN": kvnEntries,
} satisfies Record<string, (text: string, file: string, options: ReadOptions) => Iterable<CatalogueEntry>>;

/** A subject line such as [AMSAT-BB] and a heading such as [Satellite] begin with a bracket too. */
const JSON_START = /^[ \t]*(\{\s*["}]|\[\s*[[{"\]])/m;

function jsonFormatOf(head: string): ElementFormat | undefined {
  // A record that has both is read by its OMM fields, which have more digits.
  if (holdsTleInJson(head) && !/"RA_OF_ASC_NODE"\s*:/i.test(head)) return "TLE JSON";
  return /"(MEAN_MOTION|NORAD_CAT_ID|OBJECT_NAME)"\s*:/i.test(head) ? "OMM JSON" : undefined;
}

/** The format of a file, told by the way it begins. Undefined if it holds no elements. */
export function elementFormatOf(text: string): ElementFormat | undefined {
  const head = text.trimStart().slice(0, HEAD_LENGTH);
  if (head.startsWith("<") && /<(\w{1,40}:)?omm[\s>]/.test(head)) return "OMM XML";
  const json = jsonFormatOf(head);
  if (json && (JSON_START.exec(head)?.index === 0 || (json === "OMM JSON" && /^[[{]/.test(head))))
    return json;
  if (/^[ \t]*(CCSDS_OMM_VERS|MEAN_MOTION)[ \t]*=/im.test(head)) return "OMM KVN";
  if (ommHeaderOf(text)) return tleHeaderOf(text) && !/RA.OF.ASC.NODE/i.test(head) ? "TLE CSV" : "OMM CSV";
  // An ephemeris may quote, in a comment, the TLE that it was made from.
  if (textFormatRefusal(text)) return undefined;
  if (isGpredictFile(head)) return "Gpredict";
  if (tleHeaderOf(text)) return "TLE CSV";
  // JSON below a comment or the like is still JSON, and its reader says what to remove.
  if (json && JSON_START.test(head)) return json;
  return holdsTle(text) ? "TLE" : undefined;
}

export const BASE64_MAIL = /^Content-Transfer-Encoding: *base64/im;

function whyNoElements(text: string): string {
  const head = text.trimStart().slice(0, HEAD_LENGTH);
  if (/^(\[\s*\]\s*)?$/.test(head)) return "the file is empty. Did its download find nothing?";
  if (isWebPage(head)) return "this is a web page. Did its download fail, or ask for a login?";
  if (/<kml[\s>]|"type"\s*:\s*"Feature|^\[QTH\]/.test(head))
    return "this is a station list, which holds no elements. Name it under stations.";
  if (BASE64_MAIL.test(head))
    return "this is an e-mail with parts in Base64, which are not read. Save its text or its attachment as a file.";
  if (/"tle"\s*:\s*""/.test(head)) return 'its "tle" is empty. Did its download find nothing?';
  return (
    textFormatRefusal(text) ??
    "this is no TLE or 3LE, and no OMM in JSON, CSV, XML or KVN. Is it the right file?"
  );
}

export function faultsOf(file: string, entries: readonly CatalogueEntry[]): string[] {
  return entries.flatMap((entry) => (entry.fault ? placed(file, entry, entry.fault) : []));
}

export function warningsOf(file: string, entries: readonly CatalogueEntry[]): string[] {
  return entries.flatMap((entry) => (entry.warning ? placed(file, entry, entry.warning) : []));
}

/** Throws an InputError that lists the bad records among `entries`, if there are any. */
export function refuseFaults(file: string, entries: readonly CatalogueEntry[]): void {
  const faults = faultsOf(file, entries);
  if (faults.length > 0) throw new InputError(abridged(faults).join("\n"));
}

/** Throws only if the text as a whole is unusable. `file` is the name to use in messages. */
export function parseCatalogue(text: string, file: string, options: ReadOptions = {}): Catalogue {
  const format = elementFormatOf(text);
  if (!format) throw new InputError(`${file}: ${whyNoElements(text)}`);
  const entries: CatalogueEntry[] = [];
  let bad = 0;
  for (const entry of READERS[format](text, file, options)) {
    if (entries.push(entry) > MAX_RECORDS) {
      throw new InputError(
        `${file}:${entry.line}: the file has more than ${MAX_RECORDS} records. Use an extract.`,
      );
    }
    if (!entry.elements && ++bad > MAX_BAD_RECORDS) {
      const lines = abridged(faultsOf(file, entries));
      throw new InputError([`${file}: more than ${MAX_BAD_RECORDS} records are bad.`, ...lines].join("\n"));
    }
  }
  if (bad === entries.length) {
    refuseFaults(file, entries);
    throw new InputError(`${file}: the file holds no element set. Did its download find nothing?`);
  }
  return { file, format, entries };
}

export function readCatalogue(file: string, options?: ReadOptions): Catalogue {
  return parseCatalogue(readText(file, MAX_ELEMENT_BYTES), file, options);
}
