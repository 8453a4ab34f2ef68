import type { Setup, Traits } from "../../../shared/protocol/adapter.ts";
import type { DeviceFaults } from "../../../shared/protocol/faults.ts";
import type { DeviceClock } from "./adapter-clock.ts";

export interface DeviceStatus {
  /** What is wrong, in a sentence for the operator. */
  readonly fault: string | null;
  /** Readings to show, with the unit in each name. */
  readonly values: Readonly<Record<string, number>>;
  /** `commanded` if the transmitter cannot be read back, so that its state is only what it was told. */
  readonly evidence?: "measured" | "commanded" | undefined;
  /** Something else has switched the transmitter off, as `fault` says. The adapter remembers it, and keeps it off. */
  readonly tripped?: boolean | undefined;
  /** The wall time since the transmitter was last read, if a reading is overdue or has failed. */
  readonly unreadMs?: number | undefined;
}

/** A device could not be confirmed off or still. */
export class UnsafeError extends Error {
  override readonly name = "UnsafeError";
}

/** What every driver has, whether a model or hardware stands behind it. */
export interface Device<Status extends DeviceStatus = DeviceStatus> {
  readonly traits: Traits;
  /** Called once, before any server is known. Put the device off or still; call `changed` on any change. */
  start(clock: DeviceClock, changed: () => void): void;
  /** Called on each connection to a server, and again with each new excerpt of its orbits. */
  configure?(setup: Setup): void;
  /** For a model: the faults to act out in a rehearsal. */
  simulate?(faults: DeviceFaults): void;
  /** The last known state. It must not block, or change anything. */
  status(): Status;
  /** Resolves if the device turns out to be unfit for its job. The adapter then closes it, and ends with this error. */
  readonly refusal?: Promise<Error>;
  /** Resolves when all that was asked so far is done or has failed. Lockstep waits for it. */
  settled?(): Promise<void>;
  /** Leaves the device off or still, and rejects with an `UnsafeError` if it cannot be sure of that. */
  close(): Promise<void>;
}
