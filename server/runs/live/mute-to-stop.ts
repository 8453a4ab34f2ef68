import { filter, firstValueFrom, merge, takeUntil } from "rxjs";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Simulation } from "../../simulation/simulation.ts";
import type { ClockControl } from "./clock-control.ts";
import { type Pacer, PULSE_MS } from "./pacer.ts";

/** How long payloads get to confirm that they are off. */
const MUTE_PULSES = (2 * SECOND_MS) / PULSE_MS;

/** Mutes every payload and stops the clock. Returns the payloads that did not confirm being off. */
export async function muteToStop(
  { switching, hub, alarms, faults }: Pick<Simulation, "switching" | "hub" | "alarms" | "faults">,
  pacer: Pacer,
  control: ClockControl,
): Promise<string[]> {
  const { transmitters } = switching.occupancy;
  const wereOn = new Set(transmitters.on);
  const unconfirmed = (): string[] =>
    hub.payloads
      .filter(({ id, claimed }) => claimed || wereOn.has(id) || transmitters.on.has(id))
      .filter(({ id }) => transmitters.stateOf(id) !== "off")
      .map(({ id }) => id);
  const awaited = (): boolean => unconfirmed().some((id) => hub.find("payload", id)?.adapter);

  alarms.stop();
  faults.restoreLinks();
  switching.dispatcher.shutDown();
  hub.endLockstep();
  control.freeze();
  await pacer.caughtUp();
  if (awaited()) {
    const deadline$ = pacer.pulses$.pipe(filter((_, pulse) => pulse >= MUTE_PULSES));
    const muted$ = merge(transmitters.changes$, pacer.pulses$).pipe(filter(() => !awaited()));
    await firstValueFrom(muted$.pipe(takeUntil(deadline$)), { defaultValue: undefined });
    await pacer.caughtUp();
  }
  return unconfirmed();
}
