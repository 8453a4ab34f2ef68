import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { Alarms } from "../../simulation/alarms/alarms.ts";
import type { DeviceHub } from "../../simulation/devices/device-hub.ts";
import type { DeviceLink } from "../../simulation/devices/device-link.ts";
import { type Pacer, PULSE_MS } from "./pacer.ts";

export interface Lockstep {
  /** Satellites and stations. */
  readonly devices: readonly string[];
  readonly timeoutS: number;
}

/** The alarm for an adapter that keeps time waiting. It counts pulses, since simulation time stands still. */
export function watchLockstep(alarms: Alarms, hub: DeviceHub, pacer: Pacer, timeoutS: number): void {
  const waits = new Map<DeviceLink, { advanceId: number | undefined; pulses: number }>();
  pacer.pulses$.subscribe((nowMs) => {
    for (const { link, blocking, advanceId } of hub.lockstep) {
      const before = waits.get(link);
      const pulses = before && before.advanceId === advanceId && blocking ? before.pulses + 1 : 0;
      waits.set(link, { advanceId, pulses });
      if (pulses === 0) alarms.resolve("lockstep-stuck", link.id);
      if (pulses * PULSE_MS < timeoutS * SECOND_MS) continue;
      const what = hub.outside.has(link)
        ? `has not finished ${isoTime(nowMs)}`
        : "has had no outside adapter";
      const message = `Time stands still: ${link.label} ${what} within ${timeoutS} s.`;
      alarms.raise({ kind: "lockstep-stuck", target: link.id, severity: "critical", message });
    }
  });
}
