import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { type FileHandle, mkdir, open, readFile, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError, messageOf } from "../../../shared/errors/input-error.ts";

/** One small JSON value that survives `kill -9`, a power cut in mid-write and a full disk. */
export interface DurableRecord {
  /** The latest whole value, or undefined if none was ever written. Throws an InputError if it is lost. */
  read(): unknown;
  /** Resolves once this value or a later one is on the disk. If it rejects, the earlier value is still there. */
  write(value: unknown): Promise<void>;
}

/** Each file is made this large, so that a value which fits needs no room on the disk when it is written. */
const RESERVED_BYTES = 64 * 1024;

/** What a file holds. Generation 0 has no value. */
interface Copy {
  readonly generation: number;
  readonly value?: unknown;
}

function checksumOf(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

/** Two lines: the checksum, and the copy. Whatever follows them in a file means nothing. */
function encode(copy: Copy): string {
  const json = JSON.stringify(copy);
  return `${checksumOf(json)}\n${json}\n`;
}

/** Undefined unless the copy is whole. */
function decode(text: string): Copy | undefined {
  const [checksum, json = ""] = text.split("\n", 2);
  return checksum === checksumOf(json) ? JSON.parse(json) : undefined;
}

function isMissing(error: unknown): boolean {
  return ["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code ?? "");
}

async function openAndSync(path: string, flags: string, text?: string): Promise<void> {
  const handle: FileHandle = await open(path, flags);
  try {
    if (text !== undefined) await handle.writeFile(text);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Makes the file if it is missing, and gives its generation once it is on the disk: -1 if it is not whole. */
async function prepareFile(file: string): Promise<number> {
  try {
    // A process that was killed may have written it without syncing it.
    await openAndSync(file, "r+");
    return decode(await readFile(file, "utf8"))?.generation ?? -1;
  } catch (error) {
    if (!isMissing(error)) throw error;
  }
  // It gets its name only when it is whole, so that an interrupted start does not look like damage.
  const draft = `${file}.new`;
  try {
    await openAndSync(draft, "w", encode({ generation: 0 }).padEnd(RESERVED_BYTES));
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
  return 0;
}

/** Two files, of which the older is overwritten in place, so that the newer stays whole whatever happens. */
class RecordInFiles implements DurableRecord {
  readonly #folder: string;
  readonly #files: readonly [string, string];
  /** The generation that each file is known to have on the disk. Undefined until both are there. */
  #generations: [number, number] | undefined;
  /** Settles when the files are no longer in use. */
  #idle: Promise<unknown>;
  /** The write that has not begun yet. Later values take its place. */
  #waiting: { value: unknown; readonly written: Promise<void> } | undefined;

  constructor(folder: string, name: string) {
    this.#folder = folder;
    this.#files = [join(folder, `${name}.0`), join(folder, `${name}.1`)];
    // If this fails, the first write tries again, and has someone to tell.
    this.#idle = this.#prepare().catch(() => {});
  }

  read(): unknown {
    const wayOut = `To go on without what was stored there, remove ${this.#files.join(" and ")}.`;
    const texts = this.#files.flatMap((file) => {
      try {
        return readFileSync(file, "utf8");
      } catch (error) {
        if (isMissing(error)) return [];
        throw new InputError(`${file} cannot be read (${messageOf(error)}). Mend that. ${wayOut}`);
      }
    });
    const [latest] = texts.flatMap((text) => decode(text) ?? []).sort((a, b) => b.generation - a.generation);
    if (latest || texts.length === 0) return latest?.value;
    throw new InputError(`${this.#files[0]} and its twin are damaged. Restore them from a copy. ${wayOut}`);
  }

  async write(value: unknown): Promise<void> {
    const snapshot = structuredClone(value);
    if (!this.#waiting) {
      const written = this.#idle.then(() => {
        const latest = this.#waiting?.value;
        this.#waiting = undefined;
        return this.#overwriteOlder(latest);
      });
      this.#waiting = { value: snapshot, written };
      this.#idle = written.catch(() => {});
    }
    this.#waiting.value = snapshot;
    return this.#waiting.written;
  }

  async #prepare(): Promise<[number, number]> {
    // Beside a damaged file, a new one would be whole, and would say that nothing was ever written.
    this.read();
    await mkdir(this.#folder, { recursive: true });
    const generations: [number, number] = [
      await prepareFile(this.#files[0]),
      await prepareFile(this.#files[1]),
    ];
    // Windows cannot sync a folder.
    if (process.platform !== "win32") await openAndSync(this.#folder, "r");
    // The folder may be new too. Its parent need not be readable.
    await openAndSync(dirname(this.#folder), "r").catch(() => {});
    this.#generations = generations;
    return generations;
  }

  async #overwriteOlder(value: unknown): Promise<void> {
    const generations = this.#generations ?? (await this.#prepare());
    const older = generations[0] <= generations[1] ? 0 : 1;
    const generation = Math.max(...generations) + 1;
    try {
      await openAndSync(this.#files[older], "r+", encode({ generation, value }));
    } catch (error) {
      if (isMissing(error)) this.#generations = undefined;
      throw error;
    }
    generations[older] = generation;
  }
}

/** Keeps the value in `NAME.0` and `NAME.1`, and begins at once to make them. Only one process may have it open. */
export function durableRecordIn(folder: string, name: string): DurableRecord {
  return new RecordInFiles(folder, name);
}

/** Lasts only as long as the process. */
export function recordInMemory(): DurableRecord {
  let kept: unknown;
  return {
    read: () => structuredClone(kept),
    write: async (value) => {
      kept = structuredClone(value);
    },
  };
}
