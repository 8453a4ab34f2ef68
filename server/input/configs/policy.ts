import { InputError } from "../../../shared/errors/input-error.ts";
import type { Policy } from "../../../shared/protocol/scene.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";

/** How far a window reaches beyond its hold at each end; negative for a guard. */
export function marginMs(policy: Policy): number {
  if (policy.policy === "make-before-break") return Math.round((policy.overlapS * SECOND_MS) / 2);
  if (policy.policy === "break-before-make") return -Math.round((policy.guardS * SECOND_MS) / 2);
  return 0;
}

/** Throws an InputError for an overlap or a guard that would leave too little of a pass. */
export function checkPolicy(policy: Policy, dwellS: number): void {
  const spanS = (2 * Math.abs(marginMs(policy))) / SECOND_MS;
  if (spanS >= dwellS / 2) throw new InputError(`${spanS} s is not shorter than half of the time in a loop.`);
}
