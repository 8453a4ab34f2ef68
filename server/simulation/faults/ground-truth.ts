import { filter } from "rxjs";
import type { DeviceHub } from "../devices/device-hub.ts";
import type { DeviceMessage } from "../devices/device-link.ts";
import type { EventLog } from "../kernel/event-log.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import { nearLoops } from "../switching/near-loops.ts";
import { Occupancy } from "../switching/occupancy.ts";
import type { Switching } from "../switching/switching.ts";
import { Transmitters } from "../switching/transmitters.ts";

/** Whether a station's message gives the state of its antennas, and of its uplink if it has one. */
function isFullReading(message: DeviceMessage): boolean {
  if (message.type !== "pointing") return false;
  return message.transmitting !== null && message.antennas.every(({ state }) => state !== "unknown");
}

/**
 * Notes what the devices really do, for the score. It also gets the reports that an injected fault keeps from
 * the server, so a loop that stays lit while its link is down counts as lit, and one that goes dark unseen as dark.
 */
export function followGroundTruth(
  { links, payloads, silences$ }: DeviceHub,
  { plans, dispatcher }: Switching,
  scheduler: Scheduler,
  log: EventLog,
): Transmitters {
  const transmitters = new Transmitters(payloads, ({ unimpairedMessages$ }) => unimpairedMessages$);
  const occupancy = new Occupancy(transmitters, plans, dispatcher, scheduler);
  occupancy.changes$.subscribe(({ loop, transmitters, unconfirmed, evidence }) =>
    log.note({ type: "lit", loop, transmitters, unknown: unconfirmed, evidence }),
  );
  const unreadStations = new Set<string>();
  let noted: string | undefined;
  const noteStrays = (): void => {
    const satellites = occupancy.strays;
    const unknown = [...occupancy.unconfirmed, ...unreadStations];
    const text = `${satellites}\n${unknown}`;
    if (text !== noted) log.note({ type: "strays", satellites, unknown });
    noted = text;
  };
  occupancy.observed$.subscribe(noteStrays);
  const noteStations = scheduler.job("observe", noteStrays);
  for (const link of links.filter(({ kind }) => kind === "earth-station")) {
    link.unimpairedMessages$.pipe(filter(() => link.claimed)).subscribe((message) => {
      if (isFullReading(message)) unreadStations.delete(link.id);
      else unreadStations.add(link.id);
      noteStations();
    });
  }
  silences$.subscribe(({ link: { id: satellite }, sinceMs }) => {
    if (sinceMs >= scheduler.nowMs) return;
    const near = nearLoops(plans.plan, satellite, sinceMs, scheduler.nowMs);
    log.note({ type: "silent", satellite, sinceMs, near });
  });
  return transmitters;
}
