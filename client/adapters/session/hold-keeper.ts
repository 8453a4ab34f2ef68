import type { DeviceHold } from "../../../shared/protocol/vocabulary.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { DeviceStatus } from "./device.ts";

export interface HoldOptions {
  /** The longest wall time for which the transmitter stays keyed. Reaching it is a trip. */
  readonly maxOnS?: number | undefined;
}

type Health = Pick<DeviceStatus, "fault" | "evidence" | "tripped" | "unreadMs">;

export function sameHealth(a: Health, b: Health): boolean {
  const sameAge = (a.unreadMs === undefined) === (b.unreadMs === undefined);
  return sameAge && a.fault === b.fault && a.evidence === b.evidence && a.tripped === b.tripped;
}

/** A transmitter's holds as its adapter knows them. They last through any change of era, connection or server. */
export class HoldKeeper {
  /** What the server last said. The next server is told, in case it does not know. */
  held: DeviceHold | undefined;
  /** Why the transmitter tripped, until a server has taken the trip over. */
  trip: string | undefined;
  readonly #maxOnS: number | undefined;
  readonly #tripped: () => void;
  #limit: NodeJS.Timeout | undefined;

  /** `tripped` must switch the transmitter off. */
  constructor({ maxOnS }: HoldOptions, tripped: () => void) {
    this.#maxOnS = maxOnS;
    this.#tripped = tripped;
  }

  /** To be called with each order. */
  told(held: DeviceHold | undefined): void {
    this.held = held;
    if (held) this.trip = undefined;
  }

  /** To be called at each change of the device. */
  observe({ tripped, fault }: DeviceStatus): void {
    if (tripped) this.#trip(fault ?? "it was switched off by something else");
  }

  /** To be called when the transmitter is keyed or released. */
  timeKeying(keyed: boolean): void {
    if (this.#maxOnS === undefined || keyed === (this.#limit !== undefined)) return;
    const reason = `it was keyed for ${this.#maxOnS} s, which is the limit of --max-on-s`;
    clearTimeout(this.#limit);
    this.#limit = keyed ? setTimeout(() => this.#trip(reason), this.#maxOnS * SECOND_MS).unref() : undefined;
  }

  /** The satellite's next pass has come. */
  endTrip(): void {
    this.trip = undefined;
    if (this.held === "trip") this.held = undefined;
  }

  /** What a report says of the device's health. */
  healthOf({ fault, evidence, unreadMs }: DeviceStatus): Health {
    return {
      fault: this.trip ?? fault,
      ...(evidence && { evidence }),
      ...(this.trip && { tripped: true }),
      ...(unreadMs && { unreadMs }),
    };
  }

  #trip(reason: string): void {
    if (this.trip !== undefined) return;
    this.trip = reason;
    this.#tripped();
  }
}
