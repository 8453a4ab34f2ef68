import { SECOND_MS } from "../../../shared/time/units.ts";
import { SYSTEM_TIME } from "../../simulation/kernel/clock.ts";
import type { Rate } from "./limits.ts";

const MAX_ADDRESSES = 10_000;

/** A token bucket, kept as the instant at which it will be full again. */
export class Allowance {
  readonly #intervalMs: number;
  readonly #burstMs: number;
  #fullAtMs = -Infinity;

  constructor({ perS, burst }: Rate) {
    this.#intervalMs = SECOND_MS / perS;
    this.#burstMs = burst * this.#intervalMs;
  }

  /** Counts a message, and returns how long it must wait: 0 if it is allowed, Infinity if longer than `patienceMs`. */
  take(patienceMs: number): number {
    const nowMs = SYSTEM_TIME.monotonicMs();
    const fullAtMs = Math.max(this.#fullAtMs, nowMs) + this.#intervalMs;
    const waitMs = Math.max(0, fullAtMs - nowMs - this.#burstMs);
    if (waitMs > patienceMs) return Infinity;
    this.#fullAtMs = fullAtMs;
    return waitMs;
  }
}

/** Gives each address its own allowance. */
export function allowancesByAddress(rate: Rate): (address: string | undefined) => Allowance {
  const allowances = new Map<string | undefined, Allowance>();
  return (address) => {
    const allowance = allowances.get(address) ?? new Allowance(rate);
    if (allowances.size >= MAX_ADDRESSES) allowances.clear();
    allowances.set(address, allowance);
    return allowance;
  };
}
