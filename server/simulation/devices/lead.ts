import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Context } from "./context.ts";

/** An adapter on its own clock gets its orders at least this much wall time ahead, at any rate. */
const WALL_LEAD_MS = 5 * SECOND_MS;

/** How far ahead of the timeline an adapter must have its orders. */
export function leadMs({ scene, clock, timeline }: Context, onOwnClock: boolean): number {
  const configuredMs = scene.switching.commandLeadS * SECOND_MS;
  if (!onOwnClock) return configuredMs;
  return Math.max(configuredMs, clock.rate * WALL_LEAD_MS) + Math.max(0, clock.now() - timeline.nowMs);
}
