import type { Constellation } from "../../../shared/orbit/constellation.ts";
import { type Orbits, orbitSourceOf } from "../../../shared/orbit/orbits.ts";
import { stateSpanAt } from "../../../shared/orbit/state-spans.ts";
import { isoTime } from "../../../shared/time/units.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import type { Alarms } from "./alarms.ts";

/** Warns before a satellite's ephemeris ends or has a gap. From then on `propagation-failed` says so. */
export function watchEphemerides(
  alarms: Alarms,
  orbits: Orbits,
  constellation: Constellation,
  scheduler: Scheduler,
): void {
  const { tables } = orbitSourceOf(orbits);
  if (!tables) return;
  alarms.watch(["ephemeris-ending"], [], function* (wakeAt) {
    const { nowMs } = scheduler;
    for (const target of constellation.satellites) {
      const span = stateSpanAt(constellation, target, nowMs);
      const resumesMs = constellation.spansOf?.(target).find(({ fromMs }) => fromMs > nowMs)?.fromMs;
      wakeAt(span ? span.toMs + 1 : (resumesMs ?? Infinity));
      if (!span) continue;
      const warnMs = span.toMs - tables.warnAheadMs;
      wakeAt(warnMs);
      if (nowMs < warnMs) continue;
      const what =
        resumesMs === undefined
          ? `ends at ${isoTime(span.toMs)}. After that`
          : `has a gap from ${isoTime(span.toMs)} to ${isoTime(resumesMs)}. In it`;
      const message = `The ephemeris of ${target} ${what} the satellite has no position, and holds no loop.`;
      yield { kind: "ephemeris-ending", target, severity: "warning", message };
    }
  });
}
