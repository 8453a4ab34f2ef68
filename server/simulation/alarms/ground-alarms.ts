import type { Scene } from "../../../shared/protocol/scene.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { AntennaStates } from "../ground/antenna-states.ts";
import type { Crosslinks } from "../routing/crosslinks.ts";
import type { ServiceRouter } from "../routing/service-router.ts";
import type { LoopPlans } from "../switching/loop-plans.ts";
import type { Alarms } from "./alarms.ts";

interface Dependencies {
  readonly plans: LoopPlans;
  readonly antennas: AntennaStates;
  readonly slews: ReadonlyMap<string, number>;
  readonly crosslinks: Crosslinks;
  readonly router: ServiceRouter;
}

/** The alarms about stations, links and services. The slew and the lock that a handover needs raise none. */
export function watchGround(
  alarms: Alarms,
  scene: Pick<Scene, "switching" | "stations">,
  { plans, antennas, slews, crosslinks, router }: Dependencies,
): void {
  const { constellation } = plans.plan;
  const toleranceMs = scene.switching.toleranceS * SECOND_MS;
  const lockMs = Math.max(0, ...scene.stations.map(({ antenna }) => antenna.acquireS)) * SECOND_MS;
  const guardEndsMs = (): number[] =>
    plans.plan.marginMs < 0 ? constellation.loops.map(({ id }) => plans.marginEndMs(id)) : [];

  alarms.watch(["station-off-target"], [antennas.changes$], function* () {
    for (const [target, loops] of antennas.offTarget) {
      const notBeforeMs = Math.min(...loops.map((loop) => slews.get(loop) ?? -Infinity)) + toleranceMs;
      const message = `${target} is off target on ${loops.join(", ")}.`;
      const timing = { afterMs: toleranceMs, notBeforeMs };
      yield { kind: "station-off-target", target, severity: "warning", message, ...timing };
    }
  });
  alarms.watch(["link-down"], [crosslinks.changes$], () =>
    [...crosslinks.down].map((target) => ({
      kind: "link-down",
      target,
      severity: "warning",
      message: `The link ${target} is down.`,
    })),
  );
  alarms.watch(["service-unreachable"], [router.changes$], function* () {
    for (const { service, result } of router.routes) {
      if (!result || !("unreachable" in result)) continue;
      yield {
        kind: "service-unreachable",
        target: service.name,
        severity: "critical",
        message: `${service.name} is unreachable: ${result.unreachable}.`,
        afterMs: lockMs + toleranceMs,
        notBeforeMs: Math.max(...guardEndsMs(), ...slews.values()) + lockMs + toleranceMs,
      };
    }
  });
}
