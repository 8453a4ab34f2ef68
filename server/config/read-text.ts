import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readSync } from "node:fs";
import { InputError, messageOf } from "../../shared/input/input-error.ts";

export const MEBIBYTE = 1024 * 1024;
const CHUNK_BYTES = 64 * 1024;

const READ_FAILURES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file. Check the path.",
  ENOTDIR: "there is no such file. Check the path.",
  EISDIR: "this is a folder. Name a file in it.",
  EACCES: "you have no permission to read this file.",
};

/** Reads in chunks, since a pipe or a device has no size to check beforehand. */
function readUpTo(path: string, maxBytes: number): Buffer {
  const file = openSync(path, "r");
  try {
    const chunks: Buffer[] = [];
    for (let total = 0; total < maxBytes; ) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const count = readSync(file, chunk);
      if (count === 0) break;
      chunks.push(chunk.subarray(0, count));
      total += count;
    }
    return Buffer.concat(chunks);
  } finally {
    closeSync(file);
  }
}

/** Without a byte-order mark, UTF-16 shows by the zero half of its first character (YAML 1.2, §5.2). */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  return "utf-8";
}

function decode(bytes: Buffer, path: string): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
  if (text.includes("\0"))
    throw new InputError(`${path}: this is no text in UTF-8 or UTF-16. Save it as UTF-8.`);
  if (encoding === "utf-8" && !isUtf8(bytes)) {
    // A legacy code page doesn't say which one it is, and a wrong guess would change names silently.
    const line = text.slice(0, text.indexOf("\uFFFD")).split("\n").length;
    throw new InputError(`${path}:${line}: this line is not in UTF-8 or UTF-16. Save the file as UTF-8.`);
  }
  // Text pasted from a web page has no-break spaces, which look like spaces but neither indent nor separate.
  return text.normalize().replaceAll("\u00A0", " ");
}

/** A user's text file, however it was saved: with no byte-order mark, LF line ends and composed accents. */
export function readText(path: string, maxBytes: number): string {
  let bytes: Buffer;
  try {
    bytes = readUpTo(path, maxBytes + 1);
  } catch (error) {
    const cause = READ_FAILURES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
    throw new InputError(`${path}: ${cause}`);
  }
  if (bytes.length > maxBytes) {
    throw new InputError(
      `${path}: the file is over the limit of ${maxBytes / MEBIBYTE} MiB. Is it the right one?`,
    );
  }
  return decode(bytes, path);
}
