import type { EventLog } from "../kernel/event-log.ts";
import { Dispatcher, type DispatcherDependencies } from "./dispatcher.ts";
import { verifyHandovers } from "./handovers.ts";
import { LoopPlans } from "./loop-plans.ts";
import { type LoopOccupancy, Occupancy } from "./occupancy.ts";
import type { Plan } from "./plan.ts";
import { Transmitters } from "./transmitters.ts";

export interface Switching {
  readonly plans: LoopPlans;
  readonly dispatcher: Dispatcher;
  readonly occupancy: Occupancy;
  /** Forgets the holders, the windows and the reports, and begins again from the plan. */
  reset(): void;
}

/** A state that is set and reset within one instant, as when an adapter is replaced, makes no event. */
function announceObservations(occupancy: Occupancy, log: EventLog): void {
  const announced = new Map<string, string>();
  const touched = new Set<string>();
  const loops: LoopOccupancy[] = [];
  occupancy.transmitters.changes$.subscribe((satellite) => touched.add(satellite));
  occupancy.changes$.subscribe((loop) => loops.push(loop));
  occupancy.observed$.subscribe(() => {
    for (const satellite of touched) {
      const state = occupancy.transmitters.stateOf(satellite);
      const evidence = occupancy.transmitters.evidenceOf(satellite);
      const reading = `${state} ${evidence}`;
      if (reading !== announced.get(satellite)) log.emit({ type: "transmitter", satellite, state, evidence });
      announced.set(satellite, reading);
    }
    touched.clear();
    for (const loop of loops.splice(0)) log.emit({ type: "occupancy", ...loop });
  });
}

/** Plan → commands → reports → occupancy → verified handovers. */
export function startSwitching(plan: Plan, dependencies: Omit<DispatcherDependencies, "plans">): Switching {
  const { hub, settings, scheduler, log } = dependencies;
  const plans = new LoopPlans(plan, scheduler, log);
  const dispatcher = new Dispatcher({ ...dependencies, plans });
  const transmitters = new Transmitters(hub.payloads, ({ messages$ }) => messages$);
  const occupancy = new Occupancy(transmitters, plans, dispatcher, scheduler);
  announceObservations(occupancy, log);
  const dropPendingHandovers = verifyHandovers(plans, occupancy, settings.timeoutS, scheduler, log);
  transmitters.reset();
  function reset(): void {
    plans.reset();
    dispatcher.reset();
    transmitters.reset();
    dropPendingHandovers();
  }
  return { plans, dispatcher, occupancy, reset };
}
