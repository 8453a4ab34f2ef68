import { distinctUntilChanged, map, type Observable, tap } from "rxjs";
import type { Constellation } from "../../../shared/orbit/constellation.ts";
import { type FleetStates, VALUES_PER_STATE } from "../../../shared/orbit/states.ts";
import { barredBy, type Rules, tripOf } from "../../../shared/protocol/rules.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { DeviceHub } from "../devices/device-hub.ts";
import { awaitsFirstAdapter } from "../devices/device-link.ts";
import type { LeftOn } from "../devices/left-on.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import type { Transmitters } from "../switching/transmitters.ts";
import type { Alarms } from "./alarms.ts";

interface Watched {
  readonly hub: DeviceHub;
  readonly operator: { readonly rules: Rules; readonly rules$: Observable<Rules> };
  readonly uplinks: Transmitters;
  readonly leftOn: LeftOn;
}

/** The alarms about adapters, what they say of their devices, and the holds on those. */
export function watchDevices(
  alarms: Alarms,
  { hub, operator, uplinks, leftOn }: Watched,
  { timeoutS, toleranceS }: Scene["switching"],
): void {
  const changes = [hub.health$, operator.rules$, uplinks.changes$];
  alarms.watch(["adapter-silent", "device-fault"], changes, function* () {
    for (const link of hub.links) {
      const { kind, id: target, transmits, connected, lostBecause } = link;
      const trip = tripOf(operator.rules, target);
      const fault = link.fault ?? trip?.reason;
      const mayRadiate = kind === "payload" || (transmits && uplinks.stateOf(target) === "unknown");
      const severity = mayRadiate ? "critical" : "warning";
      const held = trip ? ". It stays off until it is unmuted, or until the next pass." : "";
      if (fault)
        yield { kind: "device-fault", target, severity, message: `${target} reports: ${fault}${held}` };
      if (connected) continue;
      const silent = { kind: "adapter-silent", target, severity } as const;
      const afterMs = leftOn.ids.has(target) ? 0 : timeoutS * SECOND_MS;
      yield awaitsFirstAdapter(link)
        ? { ...silent, message: `${target} has no adapter.`, afterMs }
        : { ...silent, message: `The adapter of ${target} is silent: ${lostBecause}.` };
    }
    for (const target of leftOn.ids) {
      const message = `The real transmitter of ${target} has no adapter, and was not seen off.`;
      yield { kind: "adapter-silent", target, severity: "critical", message };
    }
  });
  alarms.watch(["uplink-on"], [operator.rules$, uplinks.changes$], () =>
    [...uplinks.on]
      .filter((target) => barredBy(operator.rules).includes(target))
      .map((target) => ({
        kind: "uplink-on",
        target,
        severity: "critical",
        message: `The uplink of ${target} is on, and must be off.`,
        afterMs: toleranceS * SECOND_MS,
      })),
  );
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
