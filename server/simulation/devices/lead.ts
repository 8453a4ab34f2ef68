import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Clock } from "../kernel/clock.ts";
import type { Scheduler } from "../kernel/scheduler.ts";

/** An adapter on its own clock gets its orders at least this much wall time ahead, at any rate. */
const WALL_LEAD_MS = 5 * SECOND_MS;

/** How far ahead of the scheduler an adapter must have its orders. */
export type OrderLead = (onOwnClock: boolean) => number;

export function orderLead(commandLeadS: number, clock: Clock, scheduler: Scheduler): OrderLead {
  return (onOwnClock) => {
    const configuredMs = commandLeadS * SECOND_MS;
    if (!onOwnClock) return configuredMs;
    return Math.max(configuredMs, clock.rate * WALL_LEAD_MS) + Math.max(0, clock.now() - scheduler.nowMs);
  };
}
