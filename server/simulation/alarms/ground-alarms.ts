import { observerAt, sightLine } from "../../../shared/orbit/look.ts";
import { angleDeg } from "../../../shared/orbit/vector.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Context } from "../devices/context.ts";
import type { AntennaStates } from "../ground/antenna-states.ts";
import type { Crosslinks } from "../routing/crosslinks.ts";
import type { ServiceRouter } from "../routing/service-router.ts";
import type { LoopPlans } from "../switching/loop-plans.ts";
import type { Alarms } from "./alarms.ts";

interface Ground {
  readonly antennas: AntennaStates;
  readonly crosslinks: Crosslinks;
  readonly router: ServiceRouter;
}

/** For each loop, until when its antennas may still be turning from the outgoing satellite to the incoming. */
function followSlews(
  { scene, constellation, timeline }: Context,
  plans: LoopPlans,
): ReadonlyMap<string, number> {
  const untilMs = new Map<string, number>();
  const mounts = scene.stations
    .filter(({ antenna }) => antenna.type === "tracking")
    .map((station) => ({ observer: observerAt(station), slewDegS: station.antenna.slewDegS }));
  plans.handovers$.subscribe(({ outgoing, incoming }) => {
    const [from, to] = [outgoing, incoming].map(({ satellite }) =>
      constellation.stateOf(satellite, timeline.nowMs),
    );
    if (!from || !to) return;
    let slewS = 0;
    for (const { observer, slewDegS } of mounts) {
      const apartDeg = angleDeg(sightLine(observer, from.positionKm), sightLine(observer, to.positionKm));
      slewS = Math.max(slewS, apartDeg / slewDegS);
    }
    untilMs.set(incoming.loop, timeline.nowMs + Math.round(slewS * SECOND_MS));
  });
  timeline.jumps$.subscribe(() => untilMs.clear());
  return untilMs;
}

/** The alarms about stations, links and services. The slew and the lock that a handover needs are nominal. */
export function watchGround(context: Context, plans: LoopPlans, ground: Ground, alarms: Alarms): void {
  const { scene, constellation } = context;
  const { antennas, crosslinks, router } = ground;
  const toleranceMs = scene.switching.toleranceS * SECOND_MS;
  const lockMs = Math.max(0, ...scene.stations.map(({ antenna }) => antenna.acquireS)) * SECOND_MS;
  const guardEndsMs = (): number[] =>
    plans.plan.marginMs < 0 ? constellation.loops.map(({ id }) => plans.marginEndMs(id)) : [];
  const slews = followSlews(context, plans);

  alarms.watch(["station-off-target"], [antennas.changes$], function* () {
    for (const [target, loops] of antennas.offTarget) {
      const notBeforeMs = Math.min(...loops.map((loop) => slews.get(loop) ?? -Infinity)) + toleranceMs;
      const message = `${target} is off target on ${loops.join(", ")}.`;
      yield {
        kind: "station-off-target",
        target,
        severity: "warning",
        message,
        afterMs: toleranceMs,
        notBeforeMs,
      };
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
