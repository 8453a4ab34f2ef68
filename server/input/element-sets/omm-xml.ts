import { createRequire } from "node:module";
import type * as Xml from "fast-xml-parser";
import { InputError, messageOf, quoted } from "../../../shared/errors/input-error.ts";
import { lineCounter } from "../files/lines.ts";
import type { CatalogueEntry } from "./catalogue-entry.ts";
import { OmmRecord } from "./omm.ts";

/** As the library gives it in document order: one key, which is the tag's name or `#text`. */
type XmlNode = Readonly<Record<string, XmlNode[] | string>>;

const MAX_DEPTH = 32;
const MAX_RECORD_LENGTH = 256 * 1024;
const CLOSERS: Readonly<Record<string, string>> = { "<!--": "-->", "<![CDATA[": "]]>" };

const PLAIN_TAG = /([^<&]*)<(?:\/(\w+)|([A-Za-z]\w*)(?:\s+[\w:]+="[^"<&]*"){0,8}\s*(\/?))>/y;

interface OmmElement {
  readonly start: number;
  readonly end: number;
  /** False if its start tag or its end tag is missing. */
  readonly paired: boolean;
}

/** Each `<omm>` element. They are parsed one by one, so that each has a line and its own faults. */
function* messagesIn(text: string, refuse: (offset: number, cause: string) => never): Generator<OmmElement> {
  const marks = /<!--|<!\[CDATA\[|<!ENTITY|<(\/?)(?:[\w.-]{1,40}:)?omm(?:\s[^<>]*)?>/g;
  let start: number | undefined;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    const closer = CLOSERS[mark[0]];
    if (mark[0] === "<!ENTITY") refuse(mark.index, "an OMM defines no entities. Remove the DOCTYPE.");
    if (closer) {
      const end = text.indexOf(closer, marks.lastIndex);
      if (end < 0) refuse(mark.index, `this ${mark[0]} is never closed with ${closer}.`);
      marks.lastIndex = end;
    } else if (mark[1] === "") {
      if (start !== undefined) yield { start, end: mark.index, paired: false };
      start = mark.index;
    } else if (start === undefined) {
      yield { start: mark.index, end: mark.index, paired: false };
    } else {
      yield { start, end: marks.lastIndex, paired: true };
      start = undefined;
    }
  }
  if (start !== undefined) yield { start, end: text.length, paired: false };
}

function collect(nodes: readonly XmlNode[], record: OmmRecord, parent = ""): void {
  for (const node of nodes) {
    for (const [tag, content] of Object.entries(node)) {
      if (typeof content === "string") record.set(parent, content);
      else collect(content, record, tag);
    }
  }
}

/**
 * Catalogues are written by programs in plain tags and text, which this reads ten times as fast as the library.
 * Undefined for anything else: references, comments, prefixes, mixed content or tags that don't pair up.
 */
function plainRecordOf(source: string, line: number): OmmRecord | undefined {
  const record = new OmmRecord(line);
  const open: string[] = [];
  let end = 0;
  PLAIN_TAG.lastIndex = 0;
  for (let tag = PLAIN_TAG.exec(source); tag; tag = PLAIN_TAG.exec(source)) {
    const [, text = "", closing, opening = "", empty] = tag;
    if (closing && open.pop() !== closing) return undefined;
    if (closing) record.set(closing, text);
    else if (text.trim() !== "" || (!empty && open.push(opening) > MAX_DEPTH)) return undefined;
    end = PLAIN_TAG.lastIndex;
  }
  return open.length === 0 && end === source.length ? record : undefined;
}

/** A bare `<omm>`, or any number in an `<ndm>`. */
export function* xmlEntries(text: string, file: string): Generator<CatalogueEntry> {
  // The library is loaded on first use, since most runs read no XML.
  const { XMLParser, XMLValidator }: typeof Xml = createRequire(import.meta.url)("fast-xml-parser");
  const parser = new XMLParser({
    preserveOrder: true,
    parseTagValue: false,
    removeNSPrefix: true,
    ignorePiTags: true,
    // Also turns on references such as &#233;.
    htmlEntities: true,
    maxNestedTags: MAX_DEPTH,
    jPath: false,
  });
  const lineAt = lineCounter(text);

  function parse(source: string, paired: boolean, line: number): XmlNode[] {
    if (!paired) throw new Error("<omm> and </omm> don't pair up. Is the file cut short?");
    if (source.length > MAX_RECORD_LENGTH) throw new Error("it is over 256 KiB long.");
    const validity = XMLValidator.validate(source);
    if (validity === true) return parser.parse(source);
    const cause = validity.err.msg.replace(/ \(opened in .*?\)/, "");
    throw new Error(`line ${line + validity.err.line - 1} has ${quoted(cause)}.`);
  }

  const messages = messagesIn(text, (offset, cause) => {
    throw new InputError(`${file}:${lineAt(offset)}: ${cause}`);
  });
  for (const { start, end, paired } of messages) {
    const source = text.slice(start, end);
    const plain = paired && source.length <= MAX_RECORD_LENGTH && plainRecordOf(source, lineAt(start));
    if (plain) {
      yield plain.toEntry();
      continue;
    }
    const record = new OmmRecord(lineAt(start));
    try {
      collect(parse(source, paired, record.line), record);
    } catch (error) {
      record.refuse(`this record is no valid XML: ${messageOf(error)}`);
      for (const [, keyword = "", value = ""] of source.matchAll(/(OBJECT_NAME|NORAD_CAT_ID)>([^<]*)<\//g)) {
        record.set(keyword, value);
      }
    }
    yield record.toEntry();
  }
  const opensNdm = /<(\w{1,40}:)?ndm[\s>]/.test(text.slice(0, 4096));
  if (opensNdm && !/<\/(\w{1,40}:)?ndm\s*>/.test(text.slice(-4096))) {
    yield { line: lineAt(text.trimEnd().length), fault: "<ndm> never ends. Is the file cut short?" };
  }
}
