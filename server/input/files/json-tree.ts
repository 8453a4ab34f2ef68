import { createRequire } from "node:module";
import type * as Jsonc from "jsonc-parser";
import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import { lineCounter } from "./lines.ts";

/** A JSON value that knows where it was written. */
export interface JsonNode {
  readonly line: number;
  /** Its key, if it is a member of an object. */
  readonly key: string | undefined;
  readonly kind: "object" | "list" | "scalar";
  readonly value?: string | number | boolean | null;
  readonly children: readonly JsonNode[];
}

const MAX_DEPTH = 32;
const MAX_VALUES = 3_000_000;
const NO_CHILDREN: readonly JsonNode[] = [];

export const MARKDOWN_FENCE = "this is a Markdown fence. Remove the lines that begin with ```.";

/** Why JSON cannot go on with `rest`, if that is something which people or their tools add to it. */
export function strayTextCause(rest: string): string | undefined {
  if (/^(\/[/*]|#)/.test(rest)) return "this is a comment, and JSON has none. Remove it.";
  if (rest.startsWith("```")) return MARKDOWN_FENCE;
  if (/^HTTP\/\d/.test(rest))
    return "these are the headers of a download. Remove them, or fetch it again without them.";
  return undefined;
}

function syntaxCause(rest: string): string {
  if (/^("[^"\n]*|[\w.+-]*)$/.test(rest.trim()))
    return "the JSON ends before its brackets are closed. Is the file cut short?";
  if (/^-?(NaN|Infinity)/.test(rest)) return "JSON has no NaN or Infinity. Write a number, or null.";
  return (
    strayTextCause(rest) ??
    `this is no valid JSON at ${quoted(rest.slice(0, 20))}. Look for a missing or extra comma, quotation mark or bracket.`
  );
}

/** The values of a JSON text: one, or several in a row, as in JSON Lines. `file` is the name to use in errors. */
export function parseJsonValues(text: string, file: string): JsonNode[] {
  // The library is loaded on first use, since most runs read no such JSON.
  const { visit, printParseErrorCode }: typeof Jsonc = createRequire(import.meta.url)("jsonc-parser");
  const lineAt = lineCounter(text);
  const values: JsonNode[] = [];
  const open = [values];
  let key: string | undefined;
  let count = 0;
  let start = 0;
  let next: number | undefined = 0;

  function refuse(offset: number, cause: string): never {
    throw new InputError(`${file}:${lineAt(Math.min(start + offset, text.trimEnd().length))}: ${cause}`);
  }

  function add(
    offset: number,
    kind: JsonNode["kind"],
    children: readonly JsonNode[],
    value?: JsonNode["value"],
  ): void {
    if (++count > MAX_VALUES) refuse(offset, `the file has more than ${MAX_VALUES} values. Use an extract.`);
    open.at(-1)?.push({ line: lineAt(start + offset), key, kind, value, children });
    key = undefined;
  }

  const begin = (kind: JsonNode["kind"]) => (offset: number) => {
    if (open.length > MAX_DEPTH) refuse(offset, `this is nested more than ${MAX_DEPTH} levels deep.`);
    const children: JsonNode[] = [];
    add(offset, kind, children);
    open.push(children);
  };

  const visitor: Jsonc.JSONVisitor = {
    onObjectBegin: begin("object"),
    onArrayBegin: begin("list"),
    onObjectEnd: () => open.pop(),
    onArrayEnd: () => open.pop(),
    onObjectProperty: (name) => {
      key = name;
    },
    onLiteralValue: (value, offset) => add(offset, "scalar", NO_CHILDREN, value),
    onError: (code, offset) => {
      const rest = text.slice(start + offset);
      if (printParseErrorCode(code) === "EndOfFileExpected" && /^[[{]/.test(rest)) next = start + offset;
      else refuse(offset, syntaxCause(rest));
    },
  };
  while (next !== undefined) {
    [start, next] = [next, undefined];
    visit(text.slice(start), visitor, { disallowComments: true });
  }
  return values;
}

export function memberOf(node: JsonNode | undefined, key: string): JsonNode | undefined {
  return node?.children.find((child) => child.key === key);
}
