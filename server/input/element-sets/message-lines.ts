import { isWebPage } from "../files/known-formats.ts";
import { filledLines } from "../files/lines.ts";

const HEAD_LENGTH = 1024 * 1024;
const QUOTED_PRINTABLE = /^Content-Transfer-Encoding: *quoted-printable/im;
const HTML_PART = /^Content-Type: *text\/html/im;
const BREAKING_TAG = /<\/?(?:br|p|div|pre|tr|td|li|h\d|title)\b[^<>]{0,500}>/i;
const TAG = /<\/?[a-z!][^<>]{0,500}>/gi;
const ENTITIES: Readonly<Record<string, string>> = {
  nbsp: " ",
  "#160": " ",
  amp: "&",
  lt: "<",
  gt: ">",
  "#43": "+",
  "#39": "'",
};
/** How a reply quotes a line. */
const QUOTE_MARKS = /^>[> ]*/;

type Line = [text: string, number: number];

/** Joins the lines that a mail program broke with =, and decodes the bytes that it wrote as =C2. */
function* decodedMail(lines: Iterable<Line>): Generator<Line> {
  let begun: Line | undefined;
  const decoded = ([text, number]: Line): Line => {
    const plain = text.replace(/(?:=[\dA-F]{2}){1,1000}/g, (run) =>
      Buffer.from(run.replaceAll("=", ""), "hex").toString(),
    );
    return [plain.replaceAll("\u00A0", " "), number];
  };
  for (const [text, number] of lines) {
    const goesOn = text.endsWith("=");
    begun = [(begun?.[0] ?? "") + (goesOn ? text.slice(0, -1) : text), begun?.[1] ?? number];
    if (goesOn) continue;
    yield decoded(begun);
    begun = undefined;
  }
  if (begun) yield decoded(begun);
}

function* withoutMarkup(lines: Iterable<Line>): Generator<Line> {
  for (const [text, number] of lines) {
    for (const part of text.split(BREAKING_TAG))
      yield [
        part.replace(TAG, "").replace(/&(nbsp|amp|lt|gt|#160|#43|#39);/g, (_, name) => ENTITIES[name] ?? ""),
        number,
      ];
  }
}

function* wholeLines(text: string): Generator<Line> {
  for (const [, number, whole] of filledLines(text)) yield [whole, number];
}

/** The filled lines of a text as its reader would see them, be it a saved e-mail, a reply or a web page. */
export function* messageLines(text: string): Generator<Line> {
  const head = text.slice(0, HEAD_LENGTH);
  let lines = wholeLines(text);
  if (QUOTED_PRINTABLE.test(head)) lines = decodedMail(lines);
  if (isWebPage(head) || HTML_PART.test(head) || /<(pre|br)\b/i.test(head)) lines = withoutMarkup(lines);
  for (const [whole, number] of lines) {
    const content = whole.trim().replace(QUOTE_MARKS, "");
    if (content !== "") yield [content, number];
  }
}
