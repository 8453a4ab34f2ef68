import { type JsonNode, parseJsonValues } from "../files/json-tree.ts";
import type { CatalogueEntry } from "./catalogue-entry.ts";
import { OmmRecord } from "./omm.ts";
import { jsonRecordEntry } from "./omm-json.ts";
import { type TleLine, titleOf, tleEntryOf } from "./tle.ts";
import { nameIndexOf, tlePartOf } from "./tle-keys.ts";
import { damagedKindOf, type LineKind, lineKindOf } from "./tle-lines.ts";
import { tleEntries } from "./tle-text.ts";

/** A key in lower case, or one of these, says what its value is. Any other key of a set is its satellite's name. */
const CONTAINER_KEY = /^(\p{Ll}.*|Data|Results?|Items?|Records?|Satellites|Elements|Lines)$/u;
const NO_TLE = "this record has no TLE, and was skipped.";

export function holdsTleInJson(head: string): boolean {
  return /("|\\n) {0,9}[12] [ \dA-Z][ \d]{3}\d[A-Z ][ \d]|"(tle_?(line_?)?[12])"\s*:/i.test(head);
}

const textOf = (node: JsonNode | undefined): string =>
  typeof node?.value === "string" ? node.value.trim() : "";

function isTleText(node: JsonNode): boolean {
  const lines = textOf(node).split("\n");
  return lines.some((line) => lineKindOf(line.trim()) ?? damagedKindOf(line));
}

function holdsTle(node: JsonNode): boolean {
  return isTleText(node) || node.children.some(holdsTle);
}

function nameIn({ children }: JsonNode): TleLine | undefined {
  const texts = children.filter(
    (child) => child.key !== undefined && textOf(child) !== "" && !isTleText(child),
  );
  const name = texts[nameIndexOf(texts.map(({ key = "" }) => key))];
  return name && titleOf(textOf(name), name.line);
}

/** An object's own name for its satellite. N2YO keeps it in an object beside the set. */
function ownNameOf(node: JsonNode): TleLine | undefined {
  const beside = node.children.find(({ key }) => key === "info" || key === "satellite");
  return nameIn(node) ?? (beside && nameIn(beside));
}

function keyNameOf({ key = "", line }: JsonNode): TleLine | undefined {
  return tlePartOf(key) || CONTAINER_KEY.test(key) ? undefined : titleOf(key, line);
}

/** The member that has one line of a TLE, by its key or else by what it holds. */
function lineMemberOf({ children }: JsonNode, kind: LineKind): JsonNode | undefined {
  const hasKey = ({ key = "" }: JsonNode): boolean => tlePartOf(key) === (kind === "1" ? "first" : "second");
  // An address has a line1 too.
  const isMeant = (child: JsonNode): boolean =>
    /tle/i.test(child.key ?? "") || /^([12] |$)/.test(textOf(child)) || isTleText(child);
  const isLine = (child: JsonNode): boolean =>
    lineKindOf(textOf(child)) === kind && !textOf(child).includes("\n");
  return children.find((child) => hasKey(child) && isMeant(child)) ?? children.find(isLine);
}

function tleLineOf(node: JsonNode | undefined): TleLine | undefined {
  return node && textOf(node) !== "" ? { text: textOf(node), number: node.line } : undefined;
}

/** The sets in strings that hold a line each, or several lines. A set without a name takes `name`, if it is alone. */
function entriesInStrings(
  strings: readonly JsonNode[],
  name: TleLine | undefined,
  ignoreChecksums: boolean,
): CatalogueEntry[] {
  const lines = strings.flatMap((node) =>
    textOf(node)
      .split(/\r?\n/)
      .map((text) => ({ text, line: node.line })),
  );
  const title =
    name && lines.length <= 2 ? [{ text: `0 ${name.text.replaceAll("\n", "\t")}`, line: name.number }] : [];
  const all = [...title, ...lines];
  const entries = [...tleEntries(all.map(({ text }) => text).join("\n"), ignoreChecksums)];
  return entries.map((entry) => ({ ...entry, line: all[entry.line - 1]?.line ?? 1 }));
}

function* entriesIn(
  node: JsonNode,
  outerName: TleLine | undefined,
  ignoreChecksums: boolean,
): Generator<CatalogueEntry> {
  const { kind, children } = node;
  if (children.some(({ key }) => /^(RA_OF_ASC_NODE|ARG_OF_PERICENTER)$/i.test(key ?? ""))) {
    const fields = children.map(
      ({ key = "", kind, value }) => [key, kind === "scalar" ? value : {}] as const,
    );
    yield jsonRecordEntry(new OmmRecord(node.line), fields);
    return;
  }
  const name = ownNameOf(node) ?? outerName ?? keyNameOf(node);
  const place = { line: node.line, name: name?.text };
  if (kind === "scalar") {
    if (isTleText(node)) yield* entriesInStrings([node], name, ignoreChecksums);
    else if (tlePartOf(node.key ?? "") === "whole")
      yield node.value
        ? { ...place, fault: "this record's TLE is damaged. Fetch it again." }
        : { ...place, warning: NO_TLE };
    return;
  }
  const strings = children.filter((child) => textOf(child) !== "");
  if (kind === "list" && strings.some(isTleText)) {
    yield* entriesInStrings(strings, name, ignoreChecksums);
    for (const child of children)
      if (child.kind !== "scalar") yield* entriesIn(child, undefined, ignoreChecksums);
    return;
  }
  const [first, second] = [lineMemberOf(node, "1"), lineMemberOf(node, "2")];
  if (first ?? second) {
    const lines = { title: name, first: tleLineOf(first), second: tleLineOf(second) };
    yield (lines.first ?? lines.second) ? tleEntryOf(lines, ignoreChecksums) : { ...place, warning: NO_TLE };
    return;
  }
  // The name of what holds several sets is that of a group, and not of each satellite in it.
  const holders = new Set(children.filter(holdsTle));
  for (const child of children) {
    const entries = [...entriesIn(child, holders.size > 1 ? undefined : name, ignoreChecksums)];
    const isGap = entries.length === 0 && kind === "list" && holders.size > 0 && child.kind === "object";
    yield* isGap ? [{ line: child.line, name: ownNameOf(child)?.text, warning: NO_TLE }] : entries;
  }
}

/** The TLEs and OMM records of a JSON text, at any depth and under any keys. */
export function* nestedJsonEntries(
  text: string,
  file: string,
  ignoreChecksums: boolean,
): Generator<CatalogueEntry> {
  for (const value of parseJsonValues(text, file)) yield* entriesIn(value, undefined, ignoreChecksums);
}
