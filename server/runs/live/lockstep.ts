import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { DeviceLink } from "../../simulation/devices/device-link.ts";
import type { Engine } from "../../simulation/simulation.ts";
import { type Pacer, PULSE_MS } from "./pacer.ts";

export interface Lockstep {
  /** Satellites and stations. */
  readonly devices: readonly string[];
  readonly timeoutS: number;
}

/** Makes time wait for the named adapters at every tick, and raises an alarm for one that takes too long. */
export function runInLockstep(
  { hub, alarms, timeline }: Engine,
  pacer: Pacer,
  { devices, timeoutS }: Lockstep,
): void {
  hub.required = new Set(hub.links.filter(({ id }) => devices.includes(id)));
  pacer.everyTick = true;
  const waits = new Map<DeviceLink, { question: number | undefined; pulses: number }>();
  pacer.pulses$.subscribe(() => {
    const { holdingUp } = hub;
    for (const link of hub.required) {
      const question = link.question?.id;
      const before = waits.get(link);
      const pulses =
        before && before.question === question && holdingUp.includes(link) ? before.pulses + 1 : 0;
      waits.set(link, { question, pulses });
      if (pulses === 0) alarms.resolve("lockstep-stuck", link.id);
      if (pulses * PULSE_MS < timeoutS * SECOND_MS) continue;
      const what = hub.outside.has(link)
        ? `has not finished ${isoTime(timeline.nowMs)}`
        : "has had no outside adapter";
      const message = `Time stands still: ${link.label} ${what} within ${timeoutS} s.`;
      alarms.raise({ kind: "lockstep-stuck", target: link.id, severity: "critical", message });
    }
  });
}
