import { filter, firstValueFrom, merge, takeUntil } from "rxjs";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { DeviceLink } from "../../simulation/devices/device-link.ts";
import type { Simulation } from "../../simulation/simulation.ts";
import type { ClockControl } from "./clock-control.ts";
import { type Pacer, PULSE_MS } from "./pacer.ts";

/** How long transmitters get to confirm that they are off. */
const MUTE_PULSES = (2 * SECOND_MS) / PULSE_MS;

/** Mutes every transmitter and stops the clock. Returns the payloads and stations that did not confirm being off. */
export async function switchOffToStop(
  simulation: Simulation,
  pacer: Pacer,
  control: ClockControl,
): Promise<string[]> {
  const { switching, uplinks, hub, leftOn, alarms, faults, log } = simulation;
  const { transmitters } = switching.occupancy;
  const wereOn = new Set(transmitters.on);
  const unconfirmed = (): DeviceLink[] =>
    hub.links
      .filter(
        ({ id, transmits, claimed }) => transmits && (claimed || wereOn.has(id) || transmitters.on.has(id)),
      )
      .filter(({ kind, id }) => (kind === "payload" ? transmitters : uplinks).stateOf(id) !== "off");
  const awaited = (): boolean => hub.owedAnswer || unconfirmed().some(({ adapter }) => adapter);

  log.note({ type: "stand-down" });
  alarms.stop();
  hub.endLockstep();
  simulation.standDown("all");
  faults.restoreLinks();
  control.freeze();
  await pacer.caughtUp();
  if (awaited()) {
    const deadline$ = pacer.pulses$.pipe(filter((_, pulse) => pulse >= MUTE_PULSES));
    const muted$ = merge(transmitters.changes$, uplinks.changes$, pacer.pulses$).pipe(
      filter(() => !awaited()),
    );
    await firstValueFrom(muted$.pipe(takeUntil(deadline$)), { defaultValue: undefined });
    await pacer.caughtUp();
  }
  // What an adapter last said confirms nothing if it has not even answered since the order.
  hub.giveUpOverdue();
  await pacer.caughtUp();
  return [...new Set([...unconfirmed().map(({ id }) => id), ...leftOn.ids])];
}
