import type { Constellation } from "../../shared/orbit/constellation.ts";
import type { TransmitWindow } from "../../shared/protocol/adapter.ts";
import type { Policy } from "../../shared/protocol/scene.ts";
import { isoTime, SECOND_MS } from "../../shared/time/units.ts";

/** The stretch [startMs, endMs) during which a satellite is meant to carry a loop's traffic. */
export interface Hold {
  readonly loop: string;
  readonly satellite: string;
  readonly startMs: number;
  readonly endMs: number;
}

export interface PlannedWindow extends TransmitWindow {
  readonly satellite: string;
}

/** How far a window reaches beyond its hold at each end; negative for a guard. */
export function marginMs(policy: Policy): number {
  if (policy.policy === "make-before-break") return Math.round((policy.overlapS * SECOND_MS) / 2);
  if (policy.policy === "break-before-make") return -Math.round((policy.guardS * SECOND_MS) / 2);
  return 0;
}

/** Who should hold each loop and transmit when. It depends on the orbits and the policy, never on a tick. */
export class Plan {
  readonly constellation: Constellation;
  readonly marginMs: number;

  constructor(constellation: Constellation, policy: Policy) {
    this.constellation = constellation;
    this.marginMs = marginMs(policy);
  }

  /** The holds that include any instant of [fromMs, toMs], in order. */
  holds(loop: string, fromMs: number, toMs: number): Hold[] {
    return this.constellation
      .passesOf(loop, fromMs, toMs)
      .map(({ satellite, entryMs, exitMs }) => ({ loop, satellite, startMs: entryMs, endMs: exitMs }));
  }

  /** The windows that include any instant of [fromMs, toMs], in order. */
  windows(loop: string, fromMs: number, toMs: number): PlannedWindow[] {
    return this.holds(loop, fromMs - this.marginMs, toMs + Math.abs(this.marginMs))
      .map(({ satellite, startMs, endMs }) => ({
        id: `${loop}/${satellite}/${isoTime(startMs)}`,
        loop,
        satellite,
        startMs: startMs - this.marginMs,
        endMs: endMs + this.marginMs,
      }))
      .filter(({ startMs, endMs }) => startMs < endMs && startMs <= toMs);
  }
}
