import { first, takeUntil } from "rxjs";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Simulation } from "../../simulation/simulation.ts";
import { type Pacer, PULSE_MS } from "./pacer.ts";

/** An adapter tries to connect at least every 2 s. */
const LONGEST_WAIT_PULSES = (5 * SECOND_MS) / PULSE_MS;

/**
 * Calls `resume` once every claimed device has its adapter back and has carried out its orders, or has had time
 * enough. Any other change to the clock calls this off, and so does a stop.
 */
export function awaitHardware(
  { hub, log }: Pick<Simulation, "hub" | "log">,
  pacer: Pacer,
  resume: () => void,
): void {
  const ready = (): boolean =>
    !hub.busy && hub.links.every(({ claimed, lastReport }) => !claimed || lastReport);
  const clockChanged$ = log.events$.pipe(first((event) => event.type === "clock" && event.change !== "rate"));
  pacer.pulses$
    .pipe(
      first((_, pulse) => ready() || pulse >= LONGEST_WAIT_PULSES),
      takeUntil(clockChanged$),
      takeUntil(log.notes$.pipe(first(({ type }) => type === "stand-down"))),
    )
    .subscribe(resume);
}
