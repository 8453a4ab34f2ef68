import type { DeviceHub } from "./device-hub.ts";
import { type DeviceLink, isHardware } from "./device-link.ts";

const isRealTransmitter = (link: DeviceLink): boolean => link.transmits && isHardware(link);

/** A payload that reports a window is about to come on. */
function wasReadOff({ lastReport }: DeviceLink): boolean {
  return lastReport?.transmitting === false && !("window" in lastReport && lastReport.window);
}

/**
 * The real transmitters that were not seen off when their adapters went. Only a real adapter's return settles that:
 * neither a model in its place does, nor a run in which the device has no part.
 */
export class LeftOn {
  readonly ids: Set<string>;
  readonly #hub: DeviceHub;

  constructor(hub: DeviceHub, fromEarlierRuns: readonly string[]) {
    this.ids = new Set(fromEarlierRuns);
    this.#hub = hub;
    hub.welcomes$.subscribe((link) => isRealTransmitter(link) && this.ids.delete(link.id));
    hub.leaving$.subscribe(({ link, silent }) => {
      // An adapter that is merely silent goes on with its windows.
      if (isRealTransmitter(link) && (silent || !wasReadOff(link))) this.ids.add(link.id);
    });
  }

  /** What the next run takes over, once this one has stopped. */
  get afterStop(): string[] {
    const stillOn = [...this.#hub.outside].filter((link) => isRealTransmitter(link) && !wasReadOff(link));
    return [...this.ids, ...stillOn.map(({ id }) => id)];
  }
}
