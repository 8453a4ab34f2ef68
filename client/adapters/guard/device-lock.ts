import { createHash } from "node:crypto";
import { once } from "node:events";
import { rm } from "node:fs/promises";
import { connect, createServer, type Server } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

/** What the holder of a lock tells whoever else wants it. */
export interface LockHolder {
  readonly pid: number;
  /** Such as "payload S3". A guard has none. */
  readonly adapter?: string;
  /** The adapter has a guard of its own, or wants none, so an earlier adapter's guard can leave. */
  readonly inCharge?: boolean;
}

export type LockResult =
  | { readonly release: () => void }
  /** The holder is undefined if it does not answer. */
  | { readonly holder: LockHolder | undefined };

const ANSWER_TIMEOUT_MS = 2000;
const RETRY_MS = 10;
const MOST_TRIES = 50;

/**
 * A lock is a listening local socket, which the system closes however its process ends. Linux and Windows have
 * names for these that leave nothing behind. `/tmp` is used elsewhere because macOS gives each user another `tmpdir()`.
 */
function socketPath(name: string): string {
  const file = `loopkeeper-${createHash("sha256").update(name).digest("hex").slice(0, 32)}`;
  if (process.platform === "linux") return `\0${file}`;
  return process.platform === "win32" ? `\\\\.\\pipe\\${file}` : `/tmp/${file}`;
}

async function askHolder(path: string): Promise<LockHolder | "silent" | "gone"> {
  const socket = connect({ path, signal: AbortSignal.timeout(ANSWER_TIMEOUT_MS) });
  try {
    return JSON.parse((await socket.toArray()).join(""));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ECONNREFUSED" && path.startsWith("/")) await rm(path, { force: true });
    return code === "ABORT_ERR" ? "silent" : "gone";
  }
}

async function listen(server: Server, path: string): Promise<LockResult> {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    try {
      await once(server.listen({ path, writableAll: path.startsWith("/") }), "listening");
      return { release: () => void server.close() };
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE") throw error;
    }
    const holder = await askHolder(path);
    if (holder !== "gone") return { holder: holder === "silent" ? undefined : holder };
    await sleep(RETRY_MS);
  }
  return { holder: undefined };
}

/**
 * Takes all of a device's names or none, for this machine. `introduce` is called whenever another process wants
 * one of them. It rejects if the system allows no such lock.
 */
export async function lockDevice(names: readonly string[], introduce: () => LockHolder): Promise<LockResult> {
  const releases: (() => void)[] = [];
  const release = (): void => {
    for (const each of releases.splice(0)) each();
  };
  for (const name of names) {
    const server = createServer((socket) => {
      socket.on("error", () => {}).unref();
      socket.end(JSON.stringify(introduce()));
    });
    const result = await listen(server.unref(), socketPath(name)).catch((error) => {
      release();
      throw error;
    });
    if ("holder" in result) {
      release();
      return result;
    }
    releases.push(result.release);
  }
  return { release };
}
