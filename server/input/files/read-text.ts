import { isUtf8 } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { InputError, messageOf } from "../../../shared/errors/input-error.ts";
import { lineCounter } from "./lines.ts";

export const MEBIBYTE = 1024 * 1024;
const CHUNK_BYTES = 64 * 1024;

const READ_FAILURES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file. Check the path.",
  ENOTDIR: "there is no such file. Check the path.",
  EISDIR: "this is a folder. Name a file in it.",
  EACCES: "you have no permission to read this file.",
};

/** The first bytes of .xlsx and .ods, of .xls, and of gzip with and without a file name. */
const ARCHIVE_MARKS = ["PK\x03\x04", "\xD0\xCF\x11\xE0", "\x1F\x8B\x08\x00", "\x1F\x8B\x08\x08"];
const DECLARED_IN_XML = /^<\?xml[^>]*\sencoding=["'](?!utf)([\w-]+)["']/i;

/** Called for the name of the code page, if a file turns out not to be Unicode. */
type AskCodePage = () => string;

/** Undefined if the file is longer than `maxBytes`. Reads in chunks, since a pipe or a device has no size to check beforehand. */
function readUpTo(path: string, maxBytes: number): Buffer | undefined {
  const file = openSync(path, "r");
  try {
    const status = fstatSync(file);
    if (status.isFile() && status.size > maxBytes) return undefined;
    const chunks: Buffer[] = [];
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let total = 0; total <= maxBytes; ) {
      const count = readSync(file, chunk);
      if (count === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(chunk.subarray(0, count)));
      total += count;
    }
    return undefined;
  } finally {
    closeSync(file);
  }
}

/** Whether this is a WHATWG label that Node knows, such as `windows-1251` or `shift_jis`. */
export function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

function withPlainLineEnds(text: string): string {
  return text.replace(/\r\r?\n|\r/g, "\n");
}

/** Without a byte-order mark, UTF-16 shows by the zero half of its first character (YAML 1.2, §5.2). */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  return "utf-8";
}

function decode(bytes: Buffer, path: string, legacy: AskCodePage | undefined): string {
  if (ARCHIVE_MARKS.includes(bytes.toString("latin1", 0, 4))) {
    throw new InputError(
      `${path}: this is no text, but a workbook or an archive. Save it as CSV, or unpack it.`,
    );
  }
  const encoding = encodingOf(bytes);
  let text = withPlainLineEnds(new TextDecoder(encoding).decode(bytes));
  if (text.includes("\0"))
    throw new InputError(`${path}: this is no text in UTF-8 or UTF-16. Save it as UTF-8.`);
  if (encoding === "utf-8" && !isUtf8(bytes)) {
    const line = lineCounter(text)(text.indexOf("\uFFFD"));
    const codePage = DECLARED_IN_XML.exec(text.slice(0, 200))?.[1] ?? legacy?.();
    // A legacy code page doesn't say which one it is, and a wrong guess would change names silently.
    if (!codePage || !isEncoding(codePage)) {
      throw new InputError(`${path}:${line}: this line is not in UTF-8 or UTF-16. Save the file as UTF-8.`);
    }
    // Without `stream`, some versions of Node read Windows-1252 as ISO 8859-1.
    text = withPlainLineEnds(new TextDecoder(codePage).decode(bytes, { stream: true }));
  }
  // Text pasted from a web page has no-break spaces, which look like spaces but neither indent nor separate.
  // Files that were joined end to end have byte-order marks inside, and DOS ends a file with Ctrl-Z.
  const plain = text.normalize().replaceAll("\u00A0", " ").replaceAll("\n\uFEFF", "\n");
  return plain.endsWith("\x1A") ? plain.slice(0, -1) : plain;
}

export function refuseSize(path: string, maxBytes: number): never {
  throw new InputError(
    `${path}: the file is over the limit of ${maxBytes / MEBIBYTE} MiB. Is it the right one?`,
  );
}

/**
 * A user's text file, however it was saved: with no byte-order mark, LF line ends and composed accents.
 * One in a legacy code page is refused, unless it declares which or `legacy` names one.
 */
export function readText(path: string, maxBytes: number, legacy?: AskCodePage): string {
  let bytes: Buffer | undefined;
  try {
    bytes = readUpTo(path, maxBytes);
  } catch (error) {
    const cause = READ_FAILURES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
    throw new InputError(`${path}: ${cause}`);
  }
  return decode(bytes ?? refuseSize(path, maxBytes), path, legacy);
}
