import type { Context } from "../devices/context.ts";
import { Occupancy } from "../switching/occupancy.ts";
import type { Switching } from "../switching/switching.ts";
import { Transmitters } from "../switching/transmitters.ts";

/**
 * Notes what the payloads really do, for the score. It listens in front of any injected link fault, so a loop
 * that stays lit while the server is deaf counts as lit, and one that goes dark unseen as dark.
 */
export function noteTruth(context: Context, { plans, dispatcher }: Switching): void {
  const { log } = context;
  const transmitters = new Transmitters();
  const occupancy = new Occupancy(context, plans, dispatcher, transmitters);
  for (const { link } of dispatcher.schedules.values()) {
    link.heard$.subscribe((news) => transmitters.hear(link.id, news));
  }
  occupancy.changes$.subscribe(({ loop, transmitters }) => log.note({ type: "lit", loop, transmitters }));
  let strays: string | undefined;
  occupancy.observed$.subscribe(() => {
    if (`${occupancy.strays}` !== strays) log.note({ type: "strays", satellites: occupancy.strays });
    strays = `${occupancy.strays}`;
  });
}
