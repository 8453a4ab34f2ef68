import {
  createWriteStream,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { pipeline } from "node:stream/promises";
import { InputError, messageOf } from "../../../shared/errors/input-error.ts";
import { interrupted } from "./interrupted.ts";
import { chunksOf } from "./output.ts";

const EXIT_INTERRUPTED = 130;

const CAUSES: Record<string, string> = {
  ENOTDIR: "a part of its path is no folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
};

let discardDraft: (() => void) | undefined;

/** One listener serves all the files of a command, which are written in turn. */
function discardOnInterrupt(discard: () => void): void {
  const isListening = discardDraft !== undefined;
  discardDraft = discard;
  if (isListening) return;
  void interrupted().then(() => {
    discardDraft?.();
    process.exit(EXIT_INTERRUPTED);
  });
}

async function replace(file: string, pieces: Iterable<string>): Promise<void> {
  mkdirSync(dirname(file), { recursive: true });
  const draft = `${file}.${process.pid}.part`;
  const discard = (): void => rmSync(draft, { force: true });
  discardOnInterrupt(discard);
  const stream = createWriteStream(draft, { fd: openSync(draft, "w") });
  try {
    await pipeline(chunksOf(pieces), stream);
    renameSync(draft, file);
  } finally {
    discard();
  }
}

/**
 * Writes text of any length to the file that a flag names, making its folder if need be.
 * An older file stays until the new one is whole.
 */
export async function streamToFile(flag: string, file: string, pieces: Iterable<string>): Promise<void> {
  try {
    const found = statSync(file, { throwIfNoEntry: false });
    // A device or a pipe must be written to, never replaced.
    if (found && !found.isFile()) await pipeline(chunksOf(pieces), createWriteStream(file));
    else await replace(found ? realpathSync(file) : file, pieces);
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error && "code" in error)) throw error;
    throw new InputError(`${flag}: cannot write ${file}: ${CAUSES[`${error.code}`] ?? error.message}.`);
  }
}

/** Writes a file that a flag names, and its folder if need be. */
export function saveFile(file: string, text: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  } catch (error) {
    throw new InputError(`${file} cannot be written: ${messageOf(error)}`);
  }
}
