import type { FromAdapter, ToAdapter } from "../../../shared/protocol/adapter.ts";
import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";
import type { AdapterClock } from "./adapter-clock.ts";
import type { Device } from "./device.ts";
import type { HoldKeeper } from "./hold-keeper.ts";

export type Order = Extract<ToAdapter, { type: "schedule" | "tracks" }>;

/** The part of an adapter that differs between a payload and an earth station. */
export interface DeviceController {
  readonly kind: DeviceKind;
  readonly device: Device;
  readonly holds?: HoldKeeper;
  start(clock: AdapterClock, send: (message: FromAdapter) => void): void;
  /** `first` is true for the first order since the clock was set: a model acts as if it had always had it. */
  obey(order: Order, first: boolean): void;
  /** The clock has a new anchor. */
  retime(): void;
  /** Looks again at what the device should be doing; the estimate of the clock may have changed. */
  review(): void;
  /** The connection to the server has gone. */
  lost?(): void;
  /** Forgets all orders, which leaves the device off or still. */
  drop(): void;
  /** Sends the state if it has changed, or in any case. */
  report(always: boolean): void;
}
