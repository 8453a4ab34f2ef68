import { ALL, matchesAlarm } from "../../input/configs/targets.ts";
import type { RunStats } from "./run-stats.ts";

const OF_A_LOOP = [
  ["loop-dark", "maybe-dark"],
  ["two-transmitters", "maybe-overlap"],
] as const;
const OF_A_DEVICE = [
  ["outside-loop", "payload"],
  ["near-gso", "payload"],
  ["uplink-on", "earth-station"],
  ["station-off-target", "earth-station"],
  ["device-fault", "some"],
  ["service-unreachable", "some"],
] as const;

/** Whether an alarm that `selector` names might have been raised, had every device been reporting up to `endMs`. */
export function mayHideAlarm(stats: RunStats, selector: string, endMs: number): boolean {
  const names = (kind: string): boolean => selector === ALL || matchesAlarm(kind, selector);
  if (OF_A_DEVICE.some(([kind, tag]) => names(kind) && stats.unknown.totalMs(tag, endMs) > 0)) return true;
  return [...stats.loops].some(([loop, history]) =>
    OF_A_LOOP.some(
      ([kind, tag]) => matchesAlarm(selector, `${kind}/${loop}`) && history.totalMs(tag, endMs) > 0,
    ),
  );
}
