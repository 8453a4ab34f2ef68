import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { InputError, messageOf } from "../../../shared/errors/input-error.ts";

export const MEBIBYTE = 1024 * 1024;
const CHUNK_BYTES = 64 * 1024;
const GZIP_MARK = "\x1F\x8B\x08";

const READ_FAILURES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file. Check the path.",
  ENOTDIR: "there is no such file. Check the path.",
  EISDIR: "this is a folder. Name a file in it.",
  EACCES: "you have no permission to read this file.",
};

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

function gunzipped(bytes: Buffer, path: string, maxBytes: number): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: maxBytes });
  } catch (error) {
    throw new InputError(
      (error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE"
        ? `${path}: the file unpacks to more than the limit of ${maxBytes / MEBIBYTE} MiB. Is it the right one?`
        : `${path}: this gzip file is damaged or cut short (${messageOf(error)}). Copy or download it again.`,
    );
  }
}

/** A user's file, unpacked if it is gzipped. `maxBytes` bounds it both before and after that. */
export function readBytes(path: string, maxBytes: number): Buffer {
  let bytes: Buffer | undefined;
  try {
    bytes = readUpTo(path, maxBytes);
  } catch (error) {
    const cause = READ_FAILURES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
    throw new InputError(`${path}: ${cause}`);
  }
  if (!bytes)
    throw new InputError(
      `${path}: the file is over the limit of ${maxBytes / MEBIBYTE} MiB. Is it the right one?`,
    );
  return bytes.toString("latin1", 0, GZIP_MARK.length) === GZIP_MARK
    ? gunzipped(bytes, path, maxBytes)
    : bytes;
}
