import { isIP } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { createClient } from "@redis/client";
import { messageOf } from "../../../shared/errors/input-error.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { RedisAddress } from "../../input/redis-address.ts";

/** Sends one command. It rejects if Redis refuses, or does not answer in time. */
export type Send = <Reply = unknown>(...command: (string | number)[]) => Promise<Reply>;

const ANSWER_MS = 5 * SECOND_MS;
const RETRY_MS = 500;

async function inTime<Result>(answer: Promise<Result>): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_resolve, reject) => {
    timer = setTimeout(() => reject(new Error(`no answer within ${ANSWER_MS / SECOND_MS} s`)), ANSWER_MS);
    timer.unref();
  });
  try {
    return await Promise.race([answer, late]);
  } finally {
    clearTimeout(timer);
  }
}

/** Hosted Redis finds the database by the name in the handshake (SNI), which Node sends only if it is given. */
function tlsOptionsOf({ url }: RedisAddress): { tls: true; servername: string } | undefined {
  const { protocol, hostname } = new URL(url);
  // SNI allows neither an IP address nor the dot that may end a full name.
  if (protocol !== "rediss:" || isIP(hostname.replace(/^\[|\]$/g, "")) !== 0) return undefined;
  return { tls: true, servername: hostname.replace(/\.$/, "") };
}

/**
 * Runs `work` on a connection to Redis, and after every failure on a new one, until it returns or `signal`
 * aborts. Nothing is queued in between. `failed` gets each cause, free of the password.
 */
export async function keepConnected(
  address: RedisAddress,
  signal: AbortSignal,
  work: (send: Send) => Promise<void>,
  failed: (cause: string) => void,
): Promise<void> {
  const { password } = address;
  while (!signal.aborted) {
    const attempt = new AbortController();
    const end = (): void => attempt.abort();
    signal.addEventListener("abort", end);
    // The socket's own signal also ends a connection that is still being made.
    const client = createClient({
      ...address,
      disableOfflineQueue: true,
      socket: { reconnectStrategy: false, signal: attempt.signal, ...tlsOptionsOf(address) },
    }).on("error", () => {});
    try {
      await inTime(client.connect());
      return await work((...command) => inTime(client.sendCommand(command.map(String))));
    } catch (error) {
      const cause = messageOf(error) || String((error as NodeJS.ErrnoException).code);
      if (!signal.aborted) failed(password ? cause.replaceAll(password, "…") : cause);
    } finally {
      signal.removeEventListener("abort", end);
      end();
      if (client.isOpen) client.destroy();
    }
    await sleep(RETRY_MS, undefined, { signal }).catch(() => {});
  }
}
