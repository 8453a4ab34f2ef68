import { abridged, InputError } from "../../../shared/errors/input-error.ts";
import { MEBIBYTE } from "../files/read-bytes.ts";
import { readText } from "../files/read-text.ts";
import { type CatalogueEntry, placed } from "./catalogue-entry.ts";
import { csvEntries, ommHeaderOf } from "./omm-csv.ts";
import { jsonEntries } from "./omm-json.ts";
import { kvnEntries } from "./omm-kvn.ts";
import { xmlEntries } from "./omm-xml.ts";
import { TLE_LINE, tleEntries } from "./tle.ts";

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
  "OMM JSON": jsonEntries,
  "OMM CSV": csvEntries,
  "OMM XML": xmlEntries,
  "OMM KVN": kvnEntries,
} satisfies Record<string, (text: string, file: string, options: ReadOptions) => Iterable<CatalogueEntry>>;

const OTHER_MESSAGE = /^[ \t]*CCSDS_(?!OMM)([A-Z]{3})_VERS|<(?:\w{1,40}:)?(oem|opm|ocm|cdm|tdm|aem)[\s>]/m;

/** The format of a file, told by the way it begins. Undefined if it holds no elements. */
export function elementFormatOf(text: string): ElementFormat | undefined {
  const head = text.trimStart().slice(0, HEAD_LENGTH);
  if (head.startsWith("<")) return /<(\w{1,40}:)?omm[\s>]/.test(head) ? "OMM XML" : undefined;
  if (/^[[{]/.test(head) && /"(MEAN_MOTION|NORAD_CAT_ID|OBJECT_NAME)"\s*:/i.test(head)) return "OMM JSON";
  if (/^[ \t]*(CCSDS_OMM_VERS|MEAN_MOTION)[ \t]*=/im.test(head)) return "OMM KVN";
  if (ommHeaderOf(text)) return "OMM CSV";
  return head.split("\n").some((line) => TLE_LINE.test(line.trim())) ? "TLE" : undefined;
}

/** Whether the text is XML or a CCSDS message, though it may hold no elements. */
export function isMarkupOrCcsds(text: string): boolean {
  const head = text.trimStart().slice(0, HEAD_LENGTH);
  return head.startsWith("<") || OTHER_MESSAGE.test(head);
}

function whyNoElements(text: string): string {
  const head = text.trimStart().slice(0, HEAD_LENGTH);
  const [, inKvn, inXml] = OTHER_MESSAGE.exec(head) ?? [];
  const other = (inKvn ?? inXml)?.toUpperCase();
  if (other) return `this is a CCSDS ${other}, which holds no SGP4 elements. Use an OMM or a TLE.`;
  if (/^(\[\s*\]\s*)?$/.test(head)) return "the file is empty. Did its download find nothing?";
  if (/^<(!doctype )?html/i.test(head))
    return "this is a web page. Did its download fail, or ask for a login?";
  return "this is no TLE or 3LE, and no OMM in JSON, CSV, XML or KVN. Is it the right file?";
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
