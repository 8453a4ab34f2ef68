import type { CatalogueEntry } from "./catalogue-entry.ts";
import { messageLines } from "./message-lines.ts";
import { isLostName, isName } from "./prose.ts";
import { type TleLine, titleOf, tleEntryOf } from "./tle.ts";
import { damagedKindOf, embeddedLinesOf, type LineKind, lineKindOf } from "./tle-lines.ts";

interface SortedLine extends TleLine {
  readonly kind: LineKind | "text";
}

/** The lines of text between two sets. */
interface TextRun {
  readonly first: TleLine;
  readonly last: TleLine;
  readonly count: number;
}

/** A long thread of mails may come before the first set. */
const HEAD_LENGTH = 1024 * 1024;
/** Less than this cannot be told from other text, once it has lost its beginning. */
const SHORTEST_DAMAGED_LINE = 24;

function* sortedLines(text: string): Generator<SortedLine> {
  for (const [content, number] of messageLines(text)) {
    if (content.startsWith("#") || content.startsWith("```")) continue;
    const kind = lineKindOf(content);
    if (kind || content.length < SHORTEST_DAMAGED_LINE) {
      yield { kind: kind ?? "text", text: content, number };
      continue;
    }
    const embedded = embeddedLinesOf(content);
    for (const line of embedded) yield { kind: line[0] as LineKind, text: line, number };
    if (embedded.length === 0) yield { kind: damagedKindOf(content) ?? "text", text: content, number };
  }
}

export function holdsTle(text: string): boolean {
  for (const { kind } of sortedLines(text.slice(0, HEAD_LENGTH))) if (kind !== "text") return true;
  return false;
}

/** Whether there are several sets, with one line above each and no other text. Those lines are names, however they read. */
function isRegular3le(text: string): boolean {
  let count = 0;
  for (const { kind } of sortedLines(text)) if (kind !== ["text", "1", "2"][count++ % 3]) return false;
  return count > 3 && count % 3 === 0;
}

/**
 * The records of a TLE or 3LE file, or of a text with such sets in it. After a bad record, reading resumes with the
 * next. One warning, at the end, tells of all the prose.
 */
export function* tleEntries(text: string, ignoreChecksums: boolean): Generator<CatalogueEntry> {
  let run: TextRun | undefined;
  let title: TleLine | undefined;
  let first: TleLine | undefined;
  /** The last line of the set before, if that set had a name. */
  let namedSetEnd: number | undefined;
  const prose = { line: 0, count: 0 };

  let isRegular: boolean | undefined;
  const namesEverySet = (): boolean => {
    isRegular ??= isRegular3le(text);
    return isRegular;
  };

  /** Ends a run of text, at the first line of a set or at the end of the file. */
  function* endRun(next: TleLine | undefined): Generator<CatalogueEntry> {
    title = undefined;
    if (!run) return;
    const { first: top, last, count } = run;
    run = undefined;
    const isDetached = next !== undefined && next.number > last.number + 1;
    const hasName =
      next !== undefined && (isName(last.text, { followsText: count > 1, isDetached }) || namesEverySet());
    if (hasName) title = titleOf(last.text, last.number);
    const others = count - Number(hasName);
    if (others === 0) return;
    const evidence = {
      isNextLine: top.number - 1 === namedSetEnd,
      isOnlyText: others === 1 && prose.count === 0,
    };
    const isLost = namedSetEnd !== undefined && isLostName(top.text, evidence);
    if (isLost) yield tleEntryOf({ title: titleOf(top.text, top.number) }, ignoreChecksums);
    if (prose.count === 0) prose.line = top.number;
    prose.count += others - Number(isLost);
  }

  for (const line of sortedLines(text)) {
    if (first && line.kind !== "2") {
      yield tleEntryOf({ title, first }, ignoreChecksums);
      first = namedSetEnd = undefined;
    }
    if (line.kind === "text") {
      run = { first: run?.first ?? line, last: line, count: (run?.count ?? 0) + 1 };
      continue;
    }
    if (!first) yield* endRun(line);
    if (line.kind === "1") {
      first = line;
      continue;
    }
    yield tleEntryOf({ title, first, second: line }, ignoreChecksums);
    first = undefined;
    namedSetEnd = title && line.number;
  }
  if (first) yield tleEntryOf({ title, first }, ignoreChecksums);
  yield* endRun(undefined);
  if (prose.count === 0) return;
  const warning =
    prose.count === 1
      ? "this line is no part of a TLE, and was skipped."
      : `this line and ${prose.count - 1} more are no part of a TLE, and were skipped.`;
  yield { line: prose.line, warning };
}
