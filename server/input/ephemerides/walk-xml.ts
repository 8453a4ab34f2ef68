import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import { lineCounter } from "../files/lines.ts";
import type { Cursor } from "./cursor.ts";

export interface XmlElement {
  /** Without the prefix of its namespace. */
  readonly name: string;
  readonly attributes: string;
  readonly line: number;
  readonly parent: XmlElement | undefined;
  readonly depth: number;
}

export interface XmlHandler {
  open(element: XmlElement): void;
  /** `text` is what stands after the element's last child, or all of its content if it has none. */
  close(element: XmlElement, text: string): void;
}

const MAX_DEPTH = 32;
const TAG = /<(\/?)(?:[\w.-]{1,40}:)?([A-Za-z_][\w.-]{0,80})(\s[^<>]{0,4000}|\/?)>/y;
const CDATA = "<![CDATA[";
const CLOSERS = [
  ["<!--", "-->"],
  ["<?", "?>"],
  [CDATA, "]]>"],
] as const;
const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const MAX_CODE_POINT = 0x10ffff;

function unescaped(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(x[\da-fA-F]{1,6}|\d{1,7}));/g, (whole, name, code) => {
    const codePoint = Number(`0${code}`);
    return ENTITIES[name] ?? (codePoint <= MAX_CODE_POINT ? String.fromCodePoint(codePoint) : whole);
  });
}

export function attributeOf({ attributes }: XmlElement, name: string): string | undefined {
  if (attributes === "") return undefined;
  return new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`).exec(attributes)?.[1];
}

/**
 * Walks through XML and builds no tree, since an ephemeris may have ten million elements, and each fault needs
 * its line. Throws an InputError where the tags don't pair up.
 */
export function walkXml(text: string, cursor: Cursor, handler: XmlHandler): void {
  const lineAt = lineCounter(text);
  let current: XmlElement | undefined;
  let content = "";
  let end = 0;
  for (let start = text.indexOf("<"); start >= 0; start = text.indexOf("<", end)) {
    content += unescaped(text.slice(end, start));
    cursor.line = lineAt(start);
    TAG.lastIndex = start;
    const [tag, closing, name = "", attributes = ""] = TAG.exec(text) ?? [];
    if (!tag) {
      const [opener, closer = ""] = CLOSERS.find(([mark]) => text.startsWith(mark, start)) ?? [];
      if (text.startsWith("<!DOCTYPE", start)) throw new InputError("an OEM has no DOCTYPE. Remove it.");
      const stop = opener ? text.indexOf(closer, start + opener.length) : -1;
      if (stop < 0) {
        const shown = quoted(text.slice(start, start + 30));
        throw new InputError(`${shown} is no whole XML tag. Is the file damaged or cut short?`);
      }
      if (opener === CDATA) content += text.slice(start + CDATA.length, stop);
      end = stop + closer.length;
      continue;
    }
    end = start + tag.length;
    if (!closing) {
      current = { name, attributes, line: cursor.line, parent: current, depth: (current?.depth ?? 0) + 1 };
      if (current.depth > MAX_DEPTH) throw new InputError(`the XML is nested over ${MAX_DEPTH} levels deep.`);
      handler.open(current);
      content = "";
    }
    if (closing || attributes.endsWith("/")) {
      if (current?.name !== name) {
        const open = current ? `<${current.name}> of line ${current.line} is still open` : "nothing is open";
        throw new InputError(`</${name}> stands where ${open}. Is the file damaged?`);
      }
      handler.close(current, content.trim());
      current = current.parent;
      content = "";
    }
  }
  if (current)
    throw new InputError(`<${current.name}> of line ${current.line} never ends. Is the file cut short?`);
}
