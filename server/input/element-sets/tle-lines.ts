/** Which of a TLE's two lines a text is, if it is one. */
export type LineKind = "1" | "2";

const LINE_LENGTH = 69;
const NUMBERED = /^[12]\s{1,5}(\d{5}|[A-Z]\d{4})/;
/** An epoch or a mean motion, which no other table writes with eight decimals. */
const EIGHT_DECIMALS = /^[12]\s.*\.\d{8}/;
/** The middle of a line 1 and of a line 2, which still show when the beginning is damaged. */
const BODIES = { 1: /\d\.\d{8}\s{1,3}[-+0]?\.\d{8}\s/, 2: /\.\d{4}\s{1,3}\d{1,3}\.\d{4}\s\d{7}\s/ };
const EMBEDDED = /(?<![\w.])(?:1 [ \dA-Z][ \d]{3}\d[A-Z ] .{14}\.|2 [ \dA-Z][ \d]{3}\d [ \d]{3}\.).{0,56}/g;

/**
 * Loose, so that a damaged line is refused for its damage rather than skipped. A sentence or a bulletin's key to the
 * columns may also begin with 1 or 2, but is not mostly digits.
 */
export function lineKindOf(text: string): LineKind | undefined {
  const line = text.slice(0, LINE_LENGTH);
  if (!NUMBERED.test(line) && !EIGHT_DECIMALS.test(line)) return undefined;
  let balance = 0;
  for (let at = 0; at < line.length; at++) {
    const code = line.charCodeAt(at);
    if (code > 32) balance += code >= 48 && code <= 57 ? 1 : -1;
  }
  return balance >= 0 ? (line[0] as LineKind) : undefined;
}

/** The TLE lines within other text, such as a quotation, a cell of a table or a program's string. */
export function embeddedLinesOf(text: string): string[] {
  const lines: string[] = [];
  EMBEDDED.lastIndex = 0;
  for (let found = EMBEDDED.exec(text); found; found = EMBEDDED.exec(text)) {
    // A digit that follows at once is one too many, and is kept so that the line is refused.
    const [line = ""] = /^.{0,69}\d?/.exec(text.slice(found.index, found.index + LINE_LENGTH + 1)) ?? [];
    if (!lineKindOf(line)) continue;
    lines.push(line.trimEnd());
    EMBEDDED.lastIndex = found.index + line.length;
  }
  return lines;
}

/** Which line a text was before it lost its beginning, if it was one. */
export function damagedKindOf(text: string): LineKind | undefined {
  return (["1", "2"] as const).find((kind) => BODIES[kind].test(text));
}
