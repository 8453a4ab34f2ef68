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
  occupancy.changes$.subscribe(({ loop, transmitters, unconfirmed, evidence }) =>
    log.note({ type: "lit", loop, transmitters, unknown: unconfirmed, evidence }),
  );
  let noted: string | undefined;
  occupancy.observed$.subscribe(() => {
    const { strays: satellites, unconfirmed: unknown } = occupancy;
    const text = `${satellites}\n${unknown}`;
    if (text !== noted) log.note({ type: "strays", satellites, unknown });
    noted = text;
  });
  for (const { id: satellite, unimpairedMessages$ } of payloads) {
    unimpairedMessages$.subscribe((message) => {
      if (message.type === "lost" && message.heardMs !== undefined)
        log.note({ type: "silent", satellite, sinceMs: message.heardMs });
    });
  }
  return transmitters;
}
