import type { DeviceHub } from "../devices/device-hub.ts";
import type { EventLog } from "../kernel/event-log.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import { nearLoops } from "../switching/near-loops.ts";
import { Occupancy } from "../switching/occupancy.ts";
import type { Switching } from "../switching/switching.ts";
import { Transmitters } from "../switching/transmitters.ts";

/**
 * Notes what the payloads really do, for the score. It also gets the reports that an injected fault keeps from
 * the server, so a loop that stays lit while its link is down counts as lit, and one that goes dark unseen as dark.
 */
export function followGroundTruth(
  { payloads, silences$ }: DeviceHub,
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
  silences$.subscribe(({ link: { kind, id: satellite }, sinceMs }) => {
    if (kind !== "payload" || sinceMs >= scheduler.nowMs) return;
    const near = nearLoops(plans.plan, satellite, sinceMs, scheduler.nowMs);
    log.note({ type: "silent", satellite, sinceMs, near });
  });
  return transmitters;
}
