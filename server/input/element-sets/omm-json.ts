import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import { strayTextCause } from "../files/json-tree.ts";
import { lineCounter } from "../files/lines.ts";
import type { CatalogueEntry } from "./catalogue-entry.ts";
import { OMM_KEYWORDS, OmmRecord } from "./omm.ts";

const MAX_DEPTH = 32;
const MAX_RECORD_LENGTH = 1024 * 1024;
/** Space-Track wraps its list like this when asked for metadata. */
const WRAPPER = /^\s*\{\s*(?:"request_metadata"\s*:\s*\{[^{}]*\}\s*,\s*)?"data"\s*:\s*\[/;
/** Finds which satellite a record describes, even if it cannot be parsed. */
const IDENTITY = /"(OBJECT_NAME|NORAD_CAT_ID)"\s*:\s*"?([^",}\n]*)/g;

/** The offset just after the object that opens at `start`, or undefined if it never closes. */
function endOfObject(text: string, start: number, refuse: (cause: string) => never): number | undefined {
  let depth = 0;
  let inString = false;
  for (let at = start; at < text.length; at++) {
    const mark = text[at];
    if (at - start > MAX_RECORD_LENGTH)
      refuse("this record is over 1 MiB long. An OMM file is a list of records.");
    if (inString) {
      if (mark === "\\") at++;
      // No string runs over a line, so a lost quotation mark spoils one record only.
      else if (mark === '"' || mark === "\n") inString = false;
    } else if (mark === '"') inString = true;
    else if (mark === "}" && --depth === 0) return at + 1;
    else if (mark === "{" && ++depth > MAX_DEPTH)
      refuse(`this is nested more than ${MAX_DEPTH} levels deep.`);
  }
  return undefined;
}

function entryOf(source: string, line: number): CatalogueEntry {
  const record = new OmmRecord(line);
  let fields: object = {};
  try {
    fields = JSON.parse(source);
  } catch {
    const hasComment = /\/[/*]|#/.test(source.replace(/"[^"\n]*"/g, ""));
    record.refuse(
      hasComment
        ? "this record holds a comment, and JSON has none. Remove it."
        : "this record is no valid JSON. Look for a missing or extra comma, quotation mark or bracket.",
    );
    for (const [, keyword = "", value = ""] of source.matchAll(IDENTITY)) record.set(keyword, value);
  }
  return jsonRecordEntry(record, Object.entries(fields));
}

export function jsonRecordEntry(
  record: OmmRecord,
  fields: readonly (readonly [string, unknown])[],
): CatalogueEntry {
  for (const [key, value] of fields) {
    const keyword = OMM_KEYWORDS.has(key) ? key : key.toUpperCase();
    if (value === null || !OMM_KEYWORDS.has(keyword)) continue;
    if (typeof value === "object") record.refuse(`${keyword} must be a number or text.`);
    else record.set(keyword, String(value));
  }
  return record.toEntry();
}

/** Whether the records are inside an object that `jsonEntries` does not know, such as a page of results. */
export function isWrapped(text: string): boolean {
  const head = text.slice(0, MAX_RECORD_LENGTH).trimStart();
  const beforeRecord = head.slice(1, Math.max(0, head.search(/"MEAN_MOTION"/i)));
  if (!head.startsWith("{") || beforeRecord.split("{").length <= beforeRecord.split("}").length) return false;
  return !(WRAPPER.test(text) && /\}\s*\]\s*\}$/.test(text.trimEnd().slice(-200)));
}

/** A list of records, one record, or one on each line. Each is parsed alone, so that it has a line and its own faults. */
export function* jsonEntries(text: string, file: string): Generator<CatalogueEntry> {
  const lineAt = lineCounter(text);
  const wrapper = WRAPPER.exec(text)?.[0];
  const next = wrapper ? /[^\s,[\]}]/g : /[^\s,[\]]/g;
  next.lastIndex = wrapper?.length ?? 0;
  for (let found = next.exec(text); found; found = next.exec(text)) {
    const line = lineAt(found.index);
    const refuse = (cause: string): never => {
      throw new InputError(`${file}:${line}: ${cause}`);
    };
    if (found[0] !== "{") {
      const rest = text.slice(found.index, found.index + 20);
      refuse(strayTextCause(rest) ?? `a record must begin with {, not ${quoted(rest)}. Check the JSON.`);
    }
    const end = endOfObject(text, found.index, refuse);
    const entry = entryOf(text.slice(found.index, end), line);
    if (end === undefined) {
      yield { ...entry, fault: "this record never ends. Is the file cut short?" };
      return;
    }
    yield entry;
    next.lastIndex = end;
  }
  if (text.trimStart().startsWith("[") && !text.trimEnd().endsWith("]")) {
    yield { line: lineAt(text.trimEnd().length), fault: "the list never ends. Is the file cut short?" };
  }
}
