import {
  Composer,
  type CST,
  type ErrorCode,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  type Node,
  Parser,
  type YAMLError,
} from "yaml";
import type { Path } from "../../../shared/errors/explain.ts";
import { InputError } from "../../../shared/errors/input-error.ts";

import { MARKDOWN_FENCE, strayTextCause } from "./json-tree.ts";
import { filledLines } from "./lines.ts";

const MAX_DEPTH = 32;
const MAX_ALIASES = 10_000;
const MAX_VALUES = 1_000_000;
/** Words, marks and runs of spaces. A station takes about 40. */
const MAX_LEXEMES = 1_000_000;
/** Counted by their commas and dashes. A station takes up to 12. */
const MAX_ITEMS = 200_000;

const TOO_DEEP = `this is nested more than ${MAX_DEPTH} levels deep. Check the brackets and the indentation.`;
const SLASH_COMMENT = "neither JSON nor YAML has // or /* comments. Begin a comment with #.";
const SYNTAX_CAUSES: Partial<Record<ErrorCode, string>> = {
  TAB_AS_INDENT: "this line is indented with a tab. Use spaces.",
  BLOCK_AS_IMPLICIT_KEY:
    'a key begins inside a value. Check the indentation, and quote text that holds ": ".',
  MULTILINE_IMPLICIT_KEY:
    'this runs on into the next line. Look for a missing comma, or a missing ": " after a key.',
};

type FailAt = (offset: number, message: string) => never;
type Fail = (node: Node, message: string) => never;

function syntaxCause({ code, message }: YAMLError, line: string): string {
  if (/(^|\s)\/[/*]/.test(line)) return SLASH_COMMENT;
  if (line.startsWith("```")) return MARKDOWN_FENCE;
  return SYNTAX_CAUSES[code] ?? `this is no valid YAML or JSON. ${message.slice(0, 200)}.`;
}

/** The library's own test for repeated keys takes quadratic time. */
function checkKeys(pairs: readonly { key: unknown }[], fail: Fail): void {
  const seen = new Set<string>();
  for (const { key } of pairs) {
    if (isCollection(key)) fail(key, "a key must be a plain name. Check the brackets.");
    if (!isScalar(key)) continue;
    const name = String(key.source ?? key.value);
    if (/^\/[/*]/.test(name)) fail(key, SLASH_COMMENT);
    if (seen.has(name))
      fail(key, `the key ${JSON.stringify(name.slice(0, 100))} is given twice. Remove one.`);
    seen.add(name);
  }
}

/** Applies the size limits to the data as if every alias were expanded, without expanding any. */
function checkStructure(root: unknown, fail: Fail): void {
  const anchorSizes = new Map<string, number>();
  let aliases = 0;

  function sizeOf(node: unknown): number {
    if (!isNode(node)) return 0;
    if (isAlias(node)) {
      if (++aliases > MAX_ALIASES) fail(node, `there are more than ${MAX_ALIASES} aliases. Use fewer.`);
      const cause =
        "names no anchor that ends before it. Define one with &, or quote text that begins with *.";
      return anchorSizes.get(node.source) ?? fail(node, `*${node.source.slice(0, 100)} ${cause}`);
    }
    if (node.anchor) anchorSizes.delete(node.anchor);
    let parts = isSeq(node) ? node.items : [];
    if (isMap(node)) {
      checkKeys(node.items, fail);
      parts = node.items.flatMap(({ key, value }) => [key, value]);
    }
    const size = parts.reduce((sum: number, part) => sum + sizeOf(part), 1);
    if (size > MAX_VALUES)
      fail(node, `this holds more than ${MAX_VALUES} values, counting those of aliases. Use fewer.`);
    if (node.anchor) anchorSizes.set(node.anchor, size);
    return size;
  }

  sizeOf(root);
}

/** Where the last key or item of `path` that exists begins. */
function offsetOf(root: Node, path: Path): number {
  let node: unknown = root;
  let offset = root.range?.[0] ?? 0;
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => String(key) === String(step)) : undefined;
    const written = isSeq(node) && typeof step === "number" ? node.items[step] : pair?.key;
    if (!isNode(written)) break;
    offset = written.range?.[0] ?? offset;
    node = pair ? pair.value : written;
  }
  return offset;
}

/** Counting is many times quicker than parsing, so a file that is too long is refused before that begins. */
function checkLength(text: string, file: string): void {
  if (text.length < MAX_ITEMS) return;
  let lexemes = 0;
  let items = 0;
  let line = 1;
  let depth = 0;
  for (const lexeme of new Lexer().lex(text)) {
    if (lexeme === "\n") line++;
    else if (lexeme === "," || lexeme === "-") items++;
    else if (lexeme === "[" || lexeme === "{") depth++;
    else if (lexeme === "]" || lexeme === "}") depth--;
    if (depth > MAX_DEPTH + 2) throw new InputError(`${file}:${line}: ${TOO_DEEP}`);
    if (++lexemes <= MAX_LEXEMES && items <= MAX_ITEMS) continue;
    const excess = items > MAX_ITEMS ? `${MAX_ITEMS} items in its lists` : `${MAX_LEXEMES} words and marks`;
    throw new InputError(`${file}:${line}: the file has more than ${excess}. Is it the right one?`);
  }
}

/** YAML takes a comment above JSON for a value, and then fails far below it for another cause. */
function refuseLeadingText(text: string, file: string): void {
  const [first = "", line] = filledLines(text).next().value ?? [];
  const cause = /^\/[/*]/.test(first) ? SLASH_COMMENT : !first.startsWith("#") && strayTextCause(first);
  if (cause) throw new InputError(`${file}:${line}: ${cause}`);
}

/** The parser's tokens. It stops at a limit as it reads, because a wrong file could keep it busy for a minute. */
function* tokensOf(text: string, lineCounter: LineCounter, failAt: FailAt): Generator<CST.Token> {
  const parser = new Parser(lineCounter.addNewLine);
  lineCounter.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === "error") return;
    }
    // The stack also holds the document and the value being read.
    if (parser.stack.length > MAX_DEPTH + 2) failAt(parser.offset, TOO_DEEP);
  }
  yield* parser.end();
}

/** Parses YAML 1.2 or JSON within fixed limits. `file` is the name to use in errors. */
export function parseYaml(text: string, file: string): { data: unknown; lineOf(path: Path): number } {
  refuseLeadingText(text, file);
  checkLength(text, file);
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => Math.max(1, lineCounter.linePos(offset).line);
  const failAt: FailAt = (offset, message) => {
    throw new InputError(`${file}:${lineAt(offset)}: ${message}`);
  };
  // The core schema holds even under a %YAML 1.1 directive, where the key `n` would be false and 015 octal.
  const composer = new Composer({ schema: "core", resolveKnownTags: false, merge: true, uniqueKeys: false });
  const [document, second] = composer.compose(tokensOf(text, lineCounter, failAt), true, text.length);

  const problem = document?.errors[0] ?? document?.warnings[0];
  if (problem) {
    const offset = Math.min(problem.pos[0], text.trimEnd().length);
    failAt(offset, syntaxCause(problem, text.split("\n")[lineAt(offset) - 1] ?? ""));
  }
  if (second) failAt(second.range[0], "a second document begins here. Keep one in each file.");
  if (!document?.contents) failAt(0, "the file is empty. Is it the right one?");
  const root = document.contents;
  checkStructure(root, (node, message) => failAt(node.range?.[0] ?? 0, message));
  try {
    return { data: document.toJS({ maxAliasCount: -1 }), lineOf: (path) => lineAt(offsetOf(root, path)) };
  } catch {
    // All else that can fail here was checked above.
    failAt(
      text.indexOf("<<"),
      "a << merges something other than keys and values. Give it an alias of those.",
    );
  }
}
