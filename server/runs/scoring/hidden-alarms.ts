import type { AlarmKind } from "../../../shared/protocol/alarm-kinds.ts";
import { ALL, matchesAlarm } from "../../input/configs/targets.ts";
import type { RunStats } from "./run-stats.ts";

const OF_A_LOOP = [
  ["loop-dark", "maybe-dark"],
  ["two-transmitters", "maybe-overlap"],
] as const;
const OF_A_STRAY: readonly AlarmKind[] = ["outside-loop", "near-gso"];

/** Whether an alarm that `selector` names might have been raised, had every payload been reporting up to `endMs`. */
export function mayHideAlarm(stats: RunStats, selector: string, endMs: number): boolean {
  const aboutStrays = selector === ALL || OF_A_STRAY.some((kind) => matchesAlarm(kind, selector));
  if (aboutStrays && stats.unknown.totalMs("some", endMs) > 0) return true;
  return [...stats.loops].some(([loop, history]) =>
    OF_A_LOOP.some(
      ([kind, tag]) => matchesAlarm(selector, `${kind}/${loop}`) && history.totalMs(tag, endMs) > 0,
    ),
  );
}
