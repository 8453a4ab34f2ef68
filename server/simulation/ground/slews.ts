import { observerAt, sightLine } from "../../../shared/orbit/look.ts";
import { angleDeg } from "../../../shared/orbit/vector.ts";
import type { Station } from "../../../shared/protocol/scene.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import type { LoopPlans } from "../switching/loop-plans.ts";

/** For each loop, until when its antennas may still be turning from the outgoing satellite to the incoming. */
export function followSlews(
  stations: readonly Station[],
  plans: LoopPlans,
  scheduler: Scheduler,
): Map<string, number> {
  const untilMs = new Map<string, number>();
  const mounts = stations
    .filter(({ antenna }) => antenna.type === "tracking")
    .map((station) => ({ observer: observerAt(station), slewDegS: station.antenna.slewDegS }));
  plans.handovers$.subscribe(({ outgoing, incoming }) => {
    const [from, to] = [outgoing, incoming].map(({ satellite }) =>
      plans.plan.constellation.stateOf(satellite, scheduler.nowMs),
    );
    if (!from || !to) return;
    let slewS = 0;
    for (const { observer, slewDegS } of mounts) {
      const apartDeg = angleDeg(sightLine(observer, from.positionKm), sightLine(observer, to.positionKm));
      slewS = Math.max(slewS, apartDeg / slewDegS);
    }
    untilMs.set(incoming.loop, scheduler.nowMs + Math.round(slewS * SECOND_MS));
  });
  return untilMs;
}
