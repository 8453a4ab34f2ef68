import type { DeviceLink } from "../devices/device-link.ts";
import type { EventLog } from "../kernel/event-log.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import { Transmitters } from "../switching/transmitters.ts";

/** Follows the stations' transmitters, and announces each change of a real one. */
export function followUplinks(
  links: readonly DeviceLink[],
  scheduler: Scheduler,
  log: EventLog,
): Transmitters {
  const stations = links.filter(({ kind }) => kind === "earth-station");
  const uplinks = new Transmitters(stations, ({ messages$ }) => messages$);
  const announced = new Map<string, string>();
  const announce = scheduler.job("observe", () => {
    for (const { id: station } of stations.filter(({ transmits }) => transmits)) {
      const [state, evidence] = [uplinks.stateOf(station), uplinks.evidenceOf(station)];
      const reading = `${state} ${evidence}`;
      if (reading !== announced.get(station)) log.emit({ type: "uplink", station, state, evidence });
      announced.set(station, reading);
    }
  });
  uplinks.changes$.subscribe(announce);
  announce();
  return uplinks;
}
