import { distinctUntilChanged, map, type Observable, tap } from "rxjs";
import type { Constellation } from "../../../shared/orbit/constellation.ts";
import { type FleetStates, VALUES_PER_STATE } from "../../../shared/orbit/states.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { DeviceHub } from "../devices/device-hub.ts";
import { awaitsFirstAdapter } from "../devices/device-link.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import type { Alarms } from "./alarms.ts";

/** The alarms about adapters and what they say of their devices. */
export function watchDevices(alarms: Alarms, hub: DeviceHub, timeoutS: number): void {
  alarms.watch(["adapter-silent", "device-fault"], [hub.health$], function* () {
    for (const link of hub.links) {
      const { kind, id: target, connected, lostBecause, fault } = link;
      const severity = kind === "payload" ? "critical" : "warning";
      if (fault !== null)
        yield { kind: "device-fault", target, severity, message: `${target} reports: ${fault}` };
      if (connected) continue;
      const silent = { kind: "adapter-silent", target, severity } as const;
      yield awaitsFirstAdapter(link)
        ? { ...silent, message: `${target} has no adapter.`, afterMs: timeoutS * SECOND_MS }
        : { ...silent, message: `The adapter of ${target} is silent: ${lostBecause}.` };
    }
  });
}

/** The alarm for a satellite whose elements give no position. */
export function watchPropagation(
  alarms: Alarms,
  constellation: Constellation,
  states$: Observable<FleetStates>,
  scheduler: Scheduler,
): void {
  if (!constellation.faultOf) return;
  let lost: readonly string[] = [];
  const changes$ = states$.pipe(
    map(({ values }) =>
      constellation.satellites.filter((_, index) => Number.isNaN(values[index * VALUES_PER_STATE])),
    ),
    distinctUntilChanged(
      (a, b) => a.length === b.length && a.every((satellite, index) => satellite === b[index]),
    ),
    tap((satellites) => {
      lost = satellites;
    }),
  );
  alarms.watch(["propagation-failed"], [changes$], () =>
    lost.map((target) => ({
      kind: "propagation-failed",
      target,
      severity: "critical",
      message: `${target} has no position: ${constellation.faultOf?.(target, scheduler.nowMs) ?? "its elements give none"}.`,
    })),
  );
}
