import { createRequire } from "node:module";
import type * as Xml from "fast-xml-parser";
import { InputError, messageOf, quoted } from "../../../shared/errors/input-error.ts";
import { lineCounter } from "./lines.ts";

/** Names are without their namespace prefixes. */
export interface XmlElement {
  readonly tag: string;
  readonly line: number;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: readonly XmlElement[];
  /** Its own, without that of its children. */
  readonly text: string;
}

/** As the library gives it in document order: the tag's name or `#text`, and `:@` for the attributes. */
type ParsedNode = Readonly<Record<string | symbol, unknown>>;

const MAX_DEPTH = 32;
/** The library takes about a second for each 200,000, so they are counted first. */
const MAX_TAGS = 2_000_000;

function checkSize(text: string, file: string): void {
  let tags = 0;
  for (let at = text.indexOf("<"); at >= 0; at = text.indexOf("<", at + 1)) {
    if (++tags > MAX_TAGS)
      throw new InputError(`${file}: there are more than ${MAX_TAGS} tags. Use an extract.`);
  }
  const entity = text.indexOf("<!ENTITY");
  if (entity >= 0)
    throw new InputError(`${file}:${lineCounter(text)(entity)}: entities are not read. Remove the DOCTYPE.`);
}

/** The document, whose child is its root element. `file` is the name to use in errors. */
export function parseXml(text: string, file: string): XmlElement {
  checkSize(text, file);
  // The library is loaded on first use, since most runs read no XML.
  const { XMLParser, XMLValidator }: typeof Xml = createRequire(import.meta.url)("fast-xml-parser");
  const lineAt = lineCounter(text);
  const start = text.length - text.trimStart().length;
  const validity = XMLValidator.validate(text.slice(start));
  if (validity !== true) {
    const { msg, line } = validity.err;
    const isCut = /^(Invalid '\[|Unclosed tag)/.test(msg) || !text.trimEnd().endsWith(">");
    throw new InputError(
      isCut
        ? `${file}:${lineAt(text.trimEnd().length)}: the XML ends before its tags are closed. Is the file cut short?`
        : `${file}:${lineAt(start) + line - 1}: this is no valid XML: ${quoted(msg.replace(/ \(opened in .*?\)/, ""))}.`,
    );
  }
  const position = XMLParser.getMetaDataSymbol() as symbol;

  function elementOf(tag: string, node: ParsedNode): XmlElement {
    const line = lineAt((node[position] as Xml.XMLMetaData | undefined)?.startIndex ?? 0);
    const children: XmlElement[] = [];
    let own = "";
    for (const child of node[tag] as ParsedNode[]) {
      const name = Object.keys(child).find((key) => key !== ":@") ?? "";
      if (name === "#text") own += child[name];
      else if (Array.isArray(child[name])) children.push(elementOf(name, child));
    }
    return { tag, line, attributes: (node[":@"] ?? {}) as XmlElement["attributes"], children, text: own };
  }

  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: "",
    parseTagValue: false,
    trimValues: false,
    removeNSPrefix: true,
    ignorePiTags: true,
    // Also turns on references such as &#233;.
    htmlEntities: true,
    maxNestedTags: MAX_DEPTH,
    captureMetaData: true,
    jPath: false,
  });
  try {
    return elementOf("document", { document: parser.parse(text) });
  } catch (error) {
    const cause = messageOf(error);
    throw new InputError(
      /nested/i.test(cause)
        ? `${file}: this is nested more than ${MAX_DEPTH} levels deep. Is it the right file?`
        : `${file}: this is no valid XML: ${quoted(cause)}.`,
    );
  }
}

export function childOf(parent: XmlElement | undefined, tag: string): XmlElement | undefined {
  return parent?.children.find((child) => child.tag === tag);
}

/** The elements of these tags at any depth, in document order. Those inside one of them are not looked for. */
export function elementsIn(parent: XmlElement | undefined, ...tags: string[]): XmlElement[] {
  return (parent?.children ?? []).flatMap((child) =>
    tags.includes(child.tag) ? child : elementsIn(child, ...tags),
  );
}
