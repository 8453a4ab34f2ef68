import { SECOND_MS } from "../../../shared/time/units.ts";
import { SYSTEM_TIME } from "../../simulation/kernel/clock.ts";
import type { RateLimit } from "./limits.ts";

const MAX_ADDRESSES = 10_000;

/** A token bucket, kept as the instant at which it will be full again. */
export class TokenBucket {
  readonly #intervalMs: number;
  readonly #burstMs: number;
  #fullAtMs = -Infinity;

  constructor({ perS, burst }: RateLimit) {
    this.#intervalMs = SECOND_MS / perS;
    this.#burstMs = burst * this.#intervalMs;
  }

  /** Counts a message, and returns how long it must wait: 0 if it is allowed, Infinity if longer than `maxWaitMs`. */
  take(maxWaitMs: number): number {
    const nowMs = SYSTEM_TIME.monotonicMs();
    const fullAtMs = Math.max(this.#fullAtMs, nowMs) + this.#intervalMs;
    const waitMs = Math.max(0, fullAtMs - nowMs - this.#burstMs);
    if (waitMs > maxWaitMs) return Infinity;
    this.#fullAtMs = fullAtMs;
    return waitMs;
  }
}

/** Gives each address its own bucket. */
export function bucketsByAddress(rate: RateLimit): (address: string | undefined) => TokenBucket {
  const buckets = new Map<string | undefined, TokenBucket>();
  return (address) => {
    const bucket = buckets.get(address) ?? new TokenBucket(rate);
    if (buckets.size >= MAX_ADDRESSES) buckets.clear();
    buckets.set(address, bucket);
    return bucket;
  };
}
