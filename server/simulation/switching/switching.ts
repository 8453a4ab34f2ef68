import type { TransmitterState } from "../../../shared/protocol/vocabulary.ts";
import type { Context } from "../devices/context.ts";
import { Dispatcher } from "./dispatcher.ts";
import { verifyHandovers } from "./handovers.ts";
import { LoopPlans } from "./loop-plans.ts";
import { type LoopOccupancy, Occupancy } from "./occupancy.ts";
import type { Plan } from "./plan.ts";
import { Transmitters } from "./transmitters.ts";

export interface Switching {
  readonly plans: LoopPlans;
  readonly dispatcher: Dispatcher;
  readonly occupancy: Occupancy;
}

/** A state that is set and reset within one instant, as when an adapter is replaced, makes no event. */
function announceObservations({ log }: Context, occupancy: Occupancy): void {
  const announced = new Map<string, TransmitterState>();
  const touched = new Set<string>();
  const loops: LoopOccupancy[] = [];
  occupancy.transmitters.changes$.subscribe((satellite) => touched.add(satellite));
  occupancy.changes$.subscribe((loop) => loops.push(loop));
  occupancy.observed$.subscribe(() => {
    for (const satellite of touched) {
      const state = occupancy.transmitters.stateOf(satellite);
      if (state !== announced.get(satellite)) log.emit({ type: "transmitter", satellite, state });
      announced.set(satellite, state);
    }
    touched.clear();
    for (const loop of loops.splice(0)) log.emit({ type: "occupancy", ...loop });
  });
}

/** Plan → commands → reports → occupancy → verified handovers. */
export function startSwitching(context: Context, plan: Plan): Switching {
  const plans = new LoopPlans(context, plan);
  const dispatcher = new Dispatcher(context, plans);
  const transmitters = new Transmitters();
  const occupancy = new Occupancy(context, plans, dispatcher, transmitters);
  announceObservations(context, occupancy);
  verifyHandovers(context, plans, occupancy);
  for (const { link } of dispatcher.schedules.values()) {
    transmitters.forget(link.id);
    link.news$.subscribe((news) => transmitters.hear(link.id, news));
  }
  return { plans, dispatcher, occupancy };
}
