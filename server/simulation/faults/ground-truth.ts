import type { DeviceLink } from "../devices/device-link.ts";
import type { EventLog } from "../kernel/event-log.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import { Occupancy } from "../switching/occupancy.ts";
import type { Switching } from "../switching/switching.ts";
import { Transmitters } from "../switching/transmitters.ts";

/**
 * Notes what the payloads really do, for the score. It also gets the reports that an injected fault keeps from
 * the server, so a loop that stays lit while its link is down counts as lit, and one that goes dark unseen as dark.
 */
export function followGroundTruth(
  payloads: readonly DeviceLink[],
  { plans, dispatcher }: Switching,
  scheduler: Scheduler,
  log: EventLog,
): Transmitters {
  const transmitters = new Transmitters(payloads, ({ unimpairedMessages$ }) => unimpairedMessages$);
  const occupancy = new Occupancy(transmitters, plans, dispatcher, scheduler);
  occupancy.changes$.subscribe(({ loop, transmitters }) => log.note({ type: "lit", loop, transmitters }));
  let strays: string | undefined;
  occupancy.observed$.subscribe(() => {
    if (`${occupancy.strays}` !== strays) log.note({ type: "strays", satellites: occupancy.strays });
    strays = `${occupancy.strays}`;
  });
  return transmitters;
}
